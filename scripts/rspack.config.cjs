const fs = require('node:fs');
const path = require('node:path');
const rspack = require('@rspack/core');

/**
 * Adjusts Nest's build of each app. Nothing is type-checked here, because `npm run check` does that and a first start
 * should not wait for it. nest-cli.json bundles the packages of the three apps, which halves their start-up time.
 *
 * @param {import('@rspack/core').Configuration} defaults
 * @returns {import('@rspack/core').Configuration}
 */
module.exports = (defaults) => ({
  ...defaults,
  devtool: 'source-map',
  output: {
    ...defaults.output,
    // Paths in a source map are relative to the map, so that a stack trace names the files of the checkout.
    devtoolModuleFilenameTemplate: '../../../[resource-path]',
    // An app is one file. The command line loads each command on demand, which halves its start-up time.
    asyncChunks: String(defaults.output?.filename).startsWith('apps/cli/'),
  },
  plugins: [
    // These leave out the optional packages that Nest names and Waypost does not install.
    ...(defaults.plugins ?? []).filter((plugin) => plugin instanceof rspack.IgnorePlugin),
    new rspack.IgnorePlugin({ resourceRegExp: /^@fastify\/view$/ }),
    removeStaleFiles(path.posix.dirname(/** @type {string} */ (defaults.output?.filename))),
  ],
  // The usual optimisations of a production bundle, without minifying it.
  optimization: { ...defaults.optimization, concatenateModules: true, sideEffects: true, usedExports: true },
  module: {
    parser: { javascript: { ...defaults.module?.parser?.javascript, importMeta: false, url: false } },
    rules: [
      {
        test: /\.ts$/,
        loader: 'builtin:swc-loader',
        options: {
          jsc: {
            target: 'es2024',
            parser: { syntax: 'typescript', decorators: true },
            transform: { legacyDecorator: true, decoratorMetadata: true },
          },
        },
      },
    ],
  },
});

/**
 * Removes what earlier builds left in an app's folder. `output.clean` would do so before the new files are written,
 * when a running platform may need them to restart the app.
 *
 * @param {string} folder
 * @returns {import('@rspack/core').RspackPluginFunction}
 */
const removeStaleFiles = (folder) => (compiler) => {
  compiler.hooks.afterEmit.tap('removeStaleFiles', (compilation) => {
    const built = path.join(compiler.outputPath, folder);
    if (compilation.errors.length > 0 || !fs.existsSync(built)) return;
    const emitted = compilation.getAssets().map((asset) => asset.name);
    for (const name of fs.readdirSync(built)) {
      if (!emitted.includes(`${folder}/${name}`)) fs.rmSync(path.join(built, name), { force: true, recursive: true });
    }
  });
};
