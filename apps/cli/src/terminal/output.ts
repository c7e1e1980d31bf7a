import { printable, printableJson } from './printable';
import { type Cell, tableLines } from './table';

// Results go to standard output, and all else to standard error. `print…` and `note` escape control characters.

export function print(...lines: string[]): void {
  write(lines.map((line) => `${printable(line)}\n`).join(''));
}

export function printJson(value: unknown): void {
  write(`${printableJson(value, 2)}\n`);
}

export function printTable(headings: string[], rows: Cell[][]): void {
  const head = headings.length > 0 ? [headings.map((heading) => heading.toUpperCase())] : [];
  write(tableLines([...head, ...rows]).join(''));
}

/** A name and a value on each line. Those without a value are left out. */
export function printFields(fields: Record<string, Cell>): void {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined && value !== null);
  write(tableLines(given, { alignNumbers: false }).join(''));
}

export function note(message: string): void {
  // A progress bar may be on the line. It draws itself again.
  process.stderr.write(`${process.stderr.isTTY ? clearLine : ''}${printable(message)}\n`);
}

export const clearLine = '\r\x1b[K';

/** Writes without escaping. Call {@link waitForDrain} between large writes. */
export function write(data: string | Uint8Array): void {
  if (!process.stdout.listeners('error').includes(exitOnWriteError)) process.stdout.on('error', exitOnWriteError);
  process.stdout.write(data);
}

/** Lets a long output wait for a slow reader, so that it does not pile up in memory. */
export async function waitForDrain(): Promise<void> {
  if (process.stdout.writableNeedDrain) await new Promise((resolve) => process.stdout.once('drain', resolve));
}

function exitOnWriteError(error: NodeJS.ErrnoException): void {
  // A reader such as `head` has seen all it wants.
  if (error.code === 'EPIPE') process.exit();
  note(`waypost: Cannot write the output (${error.code ?? error.message})`);
  process.exit(1);
}
