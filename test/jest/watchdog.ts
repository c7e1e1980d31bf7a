// A program that global-setup.ts arranges to run if Jest is interrupted or killed.
import { cleanUpRun } from '../support/run-folder';

await cleanUpRun(process.argv[2]!);
