import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const rows = readFileSync(join(__dirname, '..', '..', 'docs', 'limits.md'), 'utf8')
  .split('\n')
  .map((line) => /^\| (.+?) +\| (.*)/.exec(line) ?? []);

const sizes = { KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30, million: 1_000_000 };
const spans = { s: 1000, min: 60_000, minutes: 60_000, h: 3_600_000, day: 86_400_000, days: 86_400_000 };
const units: Record<string, number> = { ...sizes, ...spans };

/** The figures in the one row of docs/limits.md that begins with `what`: sizes in bytes, and times in milliseconds. */
export function allStated(what: string): number[] {
  const named = rows.filter(([, name]) => name === what);
  const found = named.length > 0 ? named : rows.filter(([, name]) => name?.startsWith(what));
  if (found.length !== 1) throw new Error(`${found.length} rows of docs/limits.md begin with "${what}"`);
  return [...found[0]![2]!.matchAll(/\b(\d+(?:,\d{3})*(?:\.\d+)?)(?: (\w+))?/g)].map(
    ([, digits = '', unit = '']) => Number(digits.replaceAll(',', '')) * (units[unit] ?? 1),
  );
}

/** One figure of a row. A test that takes its edge from here fails when the manual and the code part. */
export function stated(what: string, nth = 0): number {
  const figure = allStated(what)[nth];
  if (figure === undefined) throw new Error(`The row "${what}" of docs/limits.md has no figure ${nth + 1}`);
  return figure;
}
