import { yieldToEventLoop, runInSlices } from '@waypost/concurrency';
import { type EnrichedClick, type Rollup, Summary } from '@waypost/click-store';
import { type RawBuilder, sql } from 'kysely';
import type { Locked } from './click-lock';
import { clickInsertion } from './raw-clicks';
import {
  type ClickGroup,
  CLICKS_PER_STEP,
  type FoundRollup,
  groupByRollup,
  type KeyedRollup,
  rollupLookup,
  rollupWrite,
} from './rollups';

const clicksPerStatement = 1000;

/**
 * Stores clicks at the positions after `head`, and adds them to their rollups. PostgreSQL and this process work at the same
 * time: each share of the rollups is read by one statement, summed up during the next, and written by the one after.
 */
export async function storeClicks(locked: Locked, head: number, clicks: EnrichedClick[]): Promise<void> {
  const shares = shareOut(await runInSlices(groupByRollup(clicks)), Math.ceil(clicks.length / clicksPerStatement));
  const statementAt = (step: number, summed: KeyedRollup[]): RawBuilder<FoundRollup> => {
    const first = step * clicksPerStatement;
    const raw = clicks.slice(first, first + clicksPerStatement);
    const keys = (shares[step] ?? []).map(({ key }) => key);
    return sql`
      with raw as (${raw.length > 0 ? clickInsertion(raw, head + first) : sql`select`}),
        summed as (${summed.length > 0 ? rollupWrite(summed) : sql`select`})
      ${keys.length > 0 ? rollupLookup(keys) : sql`select where false`}`;
  };

  let statement = statementAt(0, []);
  let found: FoundRollup[] = [];
  for (let step = 0; step <= shares.length + 1; step++) {
    const stored = new Map(found.map((row) => [row.index, row]));
    const prepareNext = async (): Promise<RawBuilder<FoundRollup>> => {
      await yieldToEventLoop(); // so that the statement leaves first
      return statementAt(step + 1, await runInSlices(sumUp(shares[step - 1] ?? [], stored)));
    };
    [{ rows: found }, statement] = await Promise.all([statement.execute(locked), prepareNext()]);
  }
}

/** Deals the groups out in twos: a quarter hour and its day have mostly the same clicks, and those are then at hand. */
function shareOut(groups: ClickGroup[], count: number): ClickGroup[][] {
  const shares = Array.from({ length: count }, (): ClickGroup[] => []);
  groups.forEach((group, index) => shares[(index >> 1) % count]?.push(group));
  return shares;
}

function* sumUp(groups: ClickGroup[], stored: Map<number, Rollup>): Generator<void, KeyedRollup[]> {
  const summed: KeyedRollup[] = [];
  for (const { key, clicks } of groups) {
    const summary = new Summary();
    const before = stored.get(summed.length);
    if (before) summary.merge(before);
    for (let first = 0; first < clicks.length; first += CLICKS_PER_STEP) {
      summary.add(clicks.slice(first, first + CLICKS_PER_STEP));
      yield;
    }
    summed.push({ key, rollup: summary.toRollup(key.start) });
  }
  return summed;
}
