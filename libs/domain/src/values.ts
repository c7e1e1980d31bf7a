import { z } from 'zod';
import { limits } from './limits';

/** PostgreSQL can store neither NUL nor half of a surrogate pair, so one such string would stall every projection. */
export function isStorable(value: string): boolean {
  return value.isWellFormed() && !value.includes('\0');
}

export function characterCount(value: string): number {
  return Array.from(value).length;
}

export function text(max: number): z.ZodString {
  return z
    .string()
    .refine((value) => value.length <= max || characterCount(value) <= max, `must be at most ${max} characters long`)
    .refine(isStorable, 'must not hold a NUL character or half of a surrogate pair')
    .meta({ maxLength: max });
}

/** Any RFC 3339 time, converted to UTC. A year past 9999 gets a leading "+", which sorts before any digit. */
export const time = z.iso
  .datetime({ offset: true, abort: true, error: 'must be an RFC 3339 time with a zone, such as 2030-01-31T09:00:00Z' })
  .overwrite((value) => (Number.isNaN(Date.parse(value)) ? value : new Date(value).toISOString()))
  .refine(
    (value) => value >= String(limits.firstYear),
    `must lie between the years ${limits.firstYear} and ${limits.lastYear}`,
  );

/** `Object.keys` for a constant table, whose type lists all of its keys. */
export function keysOfTable<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

/** Compares JSON values. PostgreSQL reorders the keys of objects, so their order must not count. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  const [left, right] = [Object.entries(a), new Map(Object.entries(b))];
  return left.length === right.size && left.every(([name, value]) => sameValue(value, right.get(name)));
}

/** The entries of `wanted` that differ from `current`. */
export function differences<T extends object>(current: T, wanted: Partial<T>): Partial<T> {
  const entries = Object.entries(wanted).filter(
    ([name, value]) => value !== undefined && !sameValue(value, current[name as keyof T]),
  );
  return Object.fromEntries(entries) as Partial<T>;
}
