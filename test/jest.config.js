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
  'p-timeout',
  'yocto-queue',
  'htmlparser2',
  'entities',
  'domelementtype',
  'domhandler',
  'domutils',
  'dom-serializer',
];

export default {
  rootDir: '..',
  testMatch: ['<rootDir>/{apps,libs,test}/**/*.spec.ts'],
  // These have commands of their own.
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/test/packaging/', '<rootDir>/test/faults/'],
  transform: { '\\.[jt]s$': ['@swc/jest', swc] },
  transformIgnorePatterns: [`/node_modules/(?!(${esmPackages.join('|')})/)`],
  moduleNameMapper: { '^@waypost/(.+)$': '<rootDir>/libs/$1/src/index.ts' },
  modulePathIgnorePatterns: ['<rootDir>/dist/'],
  testTimeout: 120_000,
  testSequencer: '<rootDir>/test/slowest-first.cjs',
  maxWorkers: 2,
};
