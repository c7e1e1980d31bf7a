import { DomainError } from '../domain-error';
import type { DomainSettings } from '../domains/domain';
import { checkKey, foldKey, keyWithSuffix, repairKey } from './key';

/** The key that a new link asks for. If it is undefined, one is generated. */
export interface KeyChoice {
  key: string | undefined;
  warnings: string[];
}

/** With `keyFallback`, an unusable key is repaired or given up instead of being refused. */
export function chooseKey(typed: string | undefined, keyFallback: boolean, randomKey: () => string): KeyChoice {
  if (typed === undefined) return { key: undefined, warnings: [] };
  const key = keyFallback ? repairKey(typed) : checkKey(typed, randomKey);
  if (key === '') return { key: undefined, warnings: ['key: nothing of it is usable, so one was generated.'] };
  return { key, warnings: key === typed ? [] : [`key: it was not usable as typed, and became "${key}".`] };
}

export function counterKey(style: DomainSettings['keyStyle'], count: number): string {
  return style === 'numeric' ? `s/${count}` : count.toString(36);
}

/** The keys to suggest in place of one that is taken, best first. */
export function alternativeKeys(key: string): string[] {
  return Array.from({ length: 20 }, (_, index) => keyWithSuffix(key, String(index + 2)));
}

export function keyTakenError(key: string, suggestion: string): DomainError {
  const detail = `key: "${key}" is taken, perhaps in another case or by a link in the trash. "${suggestion}" is free.`;
  return new DomainError('key-taken', detail, { field: 'key', suggestion });
}

/**
 * Splits the rows of a bulk create into batches to store in order. Of two rows that ask for the same key, the
 * earlier is in an earlier batch. Rows without a key come last, so that a counter cannot take a requested key.
 */
export function batchesByKey<Row>(rows: Row[], keyOf: (row: Row) => string | null | undefined): Row[][] {
  const withKey: Row[][] = [];
  const withoutKey: Row[] = [];
  const timesSeen = new Map<string, number>();
  for (const row of rows) {
    const key = foldKey(repairKey(keyOf(row) ?? ''));
    const seen = timesSeen.get(key) ?? 0;
    timesSeen.set(key, seen + 1);
    (key === '' ? withoutKey : (withKey[seen] ??= [])).push(row);
  }
  return [...withKey, withoutKey];
}
