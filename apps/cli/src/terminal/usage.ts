import { InvalidArgumentError, type OutputConfiguration } from 'commander';
import { write } from './output';
import { printableLines } from './printable';

/** Commander's errors quote what was typed, so they are escaped. Its help may be written to a closed pipe. */
export const safeOutput: OutputConfiguration = {
  writeOut: write,
  writeErr: (text) => process.stderr.write(printableLines(text)),
};

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

/** For an option that may be given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function count(text: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1 up.');
  return Number(text);
}
