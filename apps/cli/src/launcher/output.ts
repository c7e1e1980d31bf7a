import { readableLine } from '@waypost/log-lines';

export function printStatus(message: string): void {
  process.stdout.write(`${message}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`${message}\n`);
}

/** An app's JSON line stays as it is for a file or a collector, and is reformatted for a terminal. */
export function showAppLine(app: string, line: string): void {
  printStatus(process.stdout.isTTY ? readableLine(app, line) : line);
}
