import { type EnrichedClick, type Rollup, Summary } from '@waypost/click-store';
import { runInSlices, yieldToEventLoop } from '@waypost/concurrency';
import { type RawBuilder, sql } from 'kysely';
import type { Locked } from '../../coordination/locking-transaction';
import { insertClicks } from './raw-clicks';
import {
  type ClickGroup,
  CLICKS_PER_YIELD,
  type FoundRollup,
  groupByRollup,
  type KeyedRollup,
  selectRollups,
  upsertRollups,
} from './rollups';

const clicksPerStatement = 1000;

/**
 * Stores clicks at the positions after `head`, and adds them to their rollups. The statements are pipelined so that
 * PostgreSQL and this process work at the same time: each chunk of rollups is read by one statement, updated in memory
 * during the next, and written by the one after.
 */
export async function storeClicks(locked: Locked, head: number, clicks: EnrichedClick[]): Promise<void> {
  const chunks = splitGroups(await runInSlices(groupByRollup(clicks)), Math.ceil(clicks.length / clicksPerStatement));
  const statementAt = (step: number, summed: KeyedRollup[]): RawBuilder<FoundRollup> => {
    const first = step * clicksPerStatement;
    const raw = clicks.slice(first, first + clicksPerStatement);
    const keys = (chunks[step] ?? []).map(({ key }) => key);
    return sql`
      with raw as (${raw.length > 0 ? insertClicks(raw, head + first) : sql`select`}),
        summed as (${summed.length > 0 ? upsertRollups(summed) : sql`select`})
      ${keys.length > 0 ? selectRollups(keys) : sql`select where false`}`;
  };

  let statement = statementAt(0, []);
  let found: FoundRollup[] = [];
  for (let step = 0; step <= chunks.length + 1; step++) {
    const stored = new Map(found.map((row) => [row.index, row]));
    const prepareNext = async (): Promise<RawBuilder<FoundRollup>> => {
      await yieldToEventLoop(); // Lets the current statement be sent first.
      return statementAt(step + 1, await runInSlices(summarise(chunks[step - 1] ?? [], stored)));
    };
    [{ rows: found }, statement] = await Promise.all([statement.execute(locked), prepareNext()]);
  }
}

/**
 * Distributes the groups in pairs. A link's quarter hour and its day hold mostly the same clicks, so summarising them
 * together keeps those clicks in the CPU's cache.
 */
function splitGroups(groups: ClickGroup[], count: number): ClickGroup[][] {
  const chunks = Array.from({ length: count }, (): ClickGroup[] => []);
  groups.forEach((group, index) => chunks[(index >> 1) % count]?.push(group));
  return chunks;
}

function* summarise(groups: ClickGroup[], stored: Map<number, Rollup>): Generator<void, KeyedRollup[]> {
  const summed: KeyedRollup[] = [];
  for (const { key, clicks } of groups) {
    const summary = new Summary();
    const before = stored.get(summed.length);
    if (before) summary.merge(before);
    for (let first = 0; first < clicks.length; first += CLICKS_PER_YIELD) {
      summary.add(clicks.slice(first, first + CLICKS_PER_YIELD));
      yield;
    }
    summed.push({ key, rollup: summary.toRollup(key.start) });
  }
  return summed;
}
