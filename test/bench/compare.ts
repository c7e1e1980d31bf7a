import { median, printRow } from './benchmark';

/** Each side's results, without the warm-up. */
export type Results<Side extends string, Result> = Record<Side, Result[]>;

/**
 * Runs every side once a round, after a round that warms them up. The order is reversed each time, so that a drift
 * in the machine's speed favours none.
 */
export async function alternate<Side extends string, Result>(
  rounds: number,
  sides: Record<Side, (warmingUp: boolean) => Promise<Result>>,
  show: (result: Result) => string,
): Promise<Results<Side, Result>> {
  const names = Object.keys(sides) as Side[];
  const results = Object.fromEntries(names.map((name) => [name, [] as Result[]])) as Results<Side, Result>;
  printRow('round', ...names);
  for (let round = 0; round <= rounds; round++) {
    for (const name of round % 2 ? names.toReversed() : names) results[name].push(await sides[name](round === 0));
    printRow(round || 'warm-up', ...names.map((name) => show(results[name][round]!)));
  }
  for (const name of names) results[name].shift();
  return results;
}

/** The median of each round's ratio. */
export function medianRatio<Result>(these: Result[], those: Result[], figure: (result: Result) => number): number {
  return median(these.map((result, round) => figure(result) / figure(those[round]!)));
}

/** Prints a figure beside its target, and returns the failure if it misses. */
export function checkTarget(
  label: string,
  value: number,
  { least, most }: { least?: number; most?: number } = {},
): string[] {
  const shown = value.toFixed(value >= 100 ? 0 : 2);
  const target = least !== undefined ? `at least ${least}` : most !== undefined ? `at most ${most}` : undefined;
  console.log(`${label}: ${shown}${target ? ` (target: ${target})` : ''}`);
  return value >= (least ?? -Infinity) && value <= (most ?? Infinity) ? [] : [`${label} is ${shown}, not ${target}`];
}

/** How many milliseconds the work takes. */
export async function timed(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}
