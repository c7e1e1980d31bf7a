import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

/** `dist/apps`: this code runs as `dist/apps/cli/main.js`. */
export const builtApps = dirname(dirname(fileURLToPath(import.meta.url)));
