export interface Options {
  rounds: number;
  seconds: number;
}

/** The default export of each `<name>.bench.ts`. It prints its figures, and returns the checks that failed. */
export type Benchmark = (options: Options) => Promise<string[]>;

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
}

export function percentile(values: number[], percent: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1]!;
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function printRow(...cells: (string | number)[]): void {
  console.log(cells.map((cell) => String(cell).padStart(17)).join(''));
}
