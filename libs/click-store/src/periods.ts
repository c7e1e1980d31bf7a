/** Every time zone's offset from UTC is a multiple of a quarter hour, so no finer rollup is needed. */
export const QUARTER_MS = 900_000;
export const DAY_MS = 86_400_000;

/** Rollups cover a quarter of an hour, or a day in UTC. */
export const SPAN_MS = { quarter: QUARTER_MS, day: DAY_MS } as const;
export type Span = keyof typeof SPAN_MS;

export function floorTo(unitMs: number, time: number): number {
  return Math.floor(time / unitMs) * unitMs;
}

export function ceilTo(unitMs: number, time: number): number {
  return Math.ceil(time / unitMs) * unitMs;
}
