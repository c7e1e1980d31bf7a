import { randomInt } from 'node:crypto';
import usual from '../jest.config.js';

// Chosen here, so that both workers inherit the same one.
process.env.WAYPOST_TEST_SEED ??= String(randomInt(2 ** 31));
console.error(`To replay these faults' moments: WAYPOST_TEST_SEED=${process.env.WAYPOST_TEST_SEED}`);

export default {
  ...usual,
  rootDir: '../..',
  testMatch: ['<rootDir>/test/faults/*.spec.ts'],
  testPathIgnorePatterns: ['\\.unit\\.'],
  maxWorkers: 2,
  testTimeout: 240_000,
  verbose: true,
};
