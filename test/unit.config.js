const swc = {
  jsc: {
    target: 'es2024',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
  },
  module: { type: 'commonjs' },
};

// Jest runs as CommonJS, so the packages that ship only ES modules go through swc too.
const esmPackages = [
  '@nestjs',
  'path-to-regexp',
  'content-disposition',
  'cookie',
  'env-paths',
  'fast-string-width',
  'fast-string-truncated-width',
  'is-safe-filename',
  'kysely',
  'p-limit',
  'yocto-queue',
  'htmlparser2',
  'entities',
  'domelementtype',
  'domhandler',
  'domutils',
  'dom-serializer',
];

/** The tests that need no build and no server. */
export default {
  rootDir: '..',
  testMatch: ['<rootDir>/{apps,libs}/**/*.spec.ts', '<rootDir>/test/**/*.unit.spec.ts'],
  transform: { '\\.[jt]s$': ['@swc/jest', swc] },
  transformIgnorePatterns: [`/node_modules/(?!(${esmPackages.join('|')})/)`],
  moduleNameMapper: { '^@waypost/(.+)$': '<rootDir>/libs/$1/src/index.ts' },
  modulePathIgnorePatterns: ['<rootDir>/dist/'],
  // In Jest's sandbox each read of a global goes through a slow interceptor. These become local variables instead.
  sandboxInjectedGlobals: ['Array', 'JSON', 'Math', 'Number', 'Object', 'String'],
  testTimeout: 120_000,
  maxWorkers: '100%',
};
