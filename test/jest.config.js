import { availableParallelism } from 'node:os';
import unit from './unit.config.js';

/** The unit tests and the end-to-end tests. */
export default {
  ...unit,
  testMatch: ['<rootDir>/{apps,libs,test}/**/*.spec.ts'],
  // These have commands of their own.
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/test/packaging/', '<rootDir>/test/faults/(?!.*\\.unit\\.)'],
  globalSetup: '<rootDir>/test/jest/global-setup.ts',
  globalTeardown: '<rootDir>/test/jest/global-teardown.ts',
  testSequencer: '<rootDir>/test/jest/slowest-first.cjs',
  // On busy cores, a worker can need more than Jest's half second to exit.
  workerGracefulExitTimeout: 5000,
  // For `it.concurrent`, which only tests that wait out timeouts use.
  maxConcurrency: 20,
  // One more than there are cores, because end-to-end tests spend much of their time waiting for timeouts and leases.
  maxWorkers: Math.min(availableParallelism() + 1, 8),
};
