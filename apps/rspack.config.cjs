const fs = require('node:fs');
const path = require('node:path');
const rspack = require('@rspack/core');

/**
 * Adjusts Nest's build of each app: sources are compiled for the oldest supported Node, and nothing is type-checked
 * here, because `npm run check` does that and a first start should not wait for it. The three apps have their packages
 * bundled (see nest-cli.json), which halves the time that they take to start.
 *
 * @param {import('@rspack/core').Configuration} defaults
 * @returns {import('@rspack/core').Configuration}
 */
const adjust = (defaults) => ({
  ...defaults,
  devtool: false,
  // Only what leaves out the optional packages that Nest names and we do not install.
  plugins: [
    ...(defaults.plugins ?? []).filter((plugin) => plugin instanceof rspack.IgnorePlugin),
    new rspack.IgnorePlugin({ resourceRegExp: /^@fastify\/view$/ }),
  ],
  // One scope for all modules, so that a call into a library passes through no chain of getters.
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
      { test: /\.ts$/, loader: path.join(__dirname, 'fast-spreads.cjs') },
    ],
  },
});

/**
 * One other character would make V8 decode the whole source, and keep it at twice the size. An escape means the same in
 * a string, a pattern or a name, though not in `String.raw`.
 *
 * @param {string} code
 */
const toAscii = (code) =>
  code.replace(/[\x80-\uffff]/g, (character, /** @type {number} */ at) =>
    code[at - 1] === '\\' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/**
 * @param {string} folder
 * @returns {import('@rspack/core').RspackPluginFunction}
 */
const wrapBundle = (folder) => (compiler) => {
  const { RawSource } = rspack.sources;
  const step = { name: 'wrapBundle', stage: rspack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE };
  compiler.hooks.thisCompilation.tap(step.name, (compilation) =>
    compilation.hooks.processAssets.tap(step, () => {
      compilation.updateAsset(`${folder}/bundle.cjs`, (code) => {
        const body = toAscii(code.source().toString());
        return new RawSource(`(function (require, __filename, __dirname) { 'use strict';\n${body}\n})\n`);
      });
      compilation.emitAsset(`${folder}/main.js`, new RawSource(fs.readFileSync(path.join(__dirname, 'run-bundle.js'))));
    }),
  );
};

/**
 * Removes what earlier builds left in an app's folder. `output.clean` would do so before the new files are written,
 * when a running platform may need them to restart the app.
 *
 * @param {string} folder
 * @returns {import('@rspack/core').RspackPluginFunction}
 */
const removeStale = (folder) => (compiler) => {
  compiler.hooks.afterEmit.tap('removeStale', (compilation) => {
    const built = path.join(compiler.outputPath, folder);
    if (compilation.errors.length > 0 || !fs.existsSync(built)) return;
    for (const name of fs.readdirSync(built)) {
      if (!compilation.getAsset(`${folder}/${name}`))
        fs.rmSync(path.join(built, name), { force: true, recursive: true });
    }
  });
};

/**
 * An app's bundle is one function in a plain script, which V8 can keep compiled. run-bundle.js runs it.
 *
 * @param {import('@rspack/core').Configuration} defaults
 * @returns {import('@rspack/core').Configuration}
 */
module.exports = (defaults) => {
  const config = adjust(defaults);
  const folder = path.posix.dirname(/** @type {string} */ (defaults.output?.filename));
  config.plugins?.push(removeStale(folder));
  if (folder === 'apps/cli') return config;
  const ownFolder = new rspack.DefinePlugin({ 'import.meta.dirname': '__dirname' });
  return {
    ...config,
    output: { filename: `${folder}/bundle.cjs`, module: false, asyncChunks: false, chunkFormat: 'commonjs' },
    experiments: {},
    plugins: [...(config.plugins ?? []), ownFolder, wrapBundle(folder)],
  };
};
