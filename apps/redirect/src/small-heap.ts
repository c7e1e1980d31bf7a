import { setFlagsFromString } from 'node:v8';

/**
 * Left alone on a machine with much memory, V8 lets the heap grow to four times what is alive before it collects. Set
 * here and not on the command line, this holds however the app is started.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=40');
}
