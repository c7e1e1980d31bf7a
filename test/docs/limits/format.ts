export type Row = [what: string, limit: string, pastIt: string];

export interface Section {
  heading: string;
  introduction?: string;
  rows: Row[];
}

type Unit = [name: string, amount: number];

export function count(value: number): string {
  return value.toLocaleString('en');
}

export function characters(value: number): string {
  return `${count(value)} characters`;
}

export function size(bytes: number): string {
  const units: Unit[] = [
    ['GiB', 2 ** 30],
    ['MiB', 2 ** 20],
    ['KiB', 2 ** 10],
  ];
  return inWholeUnits(bytes, units) ?? `${count(bytes)} bytes`;
}

export function duration(ms: number): string {
  const units: Unit[] = [
    ['h', 3_600_000],
    ['min', 60_000],
  ];
  const days = ms > 86_400_000 ? inWholeUnits(ms, [['days', 86_400_000]]) : undefined;
  return days ?? inWholeUnits(ms, units) ?? `${count(ms / 1000)} s`;
}

export function durations(all: readonly number[]): string {
  return new Intl.ListFormat('en-GB').format(all.map(duration));
}

/** Uses the first unit that needs no rounding, so that the page shows the exact limit. */
function inWholeUnits(value: number, units: Unit[]): string | undefined {
  const unit = units.find(([, amount]) => value % amount === 0);
  return unit && `${count(value / unit[1])} ${unit[0]}`;
}
