import { DAY_MS } from '@waypost/click-store';
import { sql } from 'kysely';
import type { Locked } from '../../coordination/locking-transaction';

/**
 * Creates the missing partitions of raw clicks. There is one per UTC day, so that retention can drop a day whole. For
 * each of these days that retention has dropped before, returns the time of the newest click it dropped.
 */
export async function ensurePartitions(locked: Locked, days: number[]): Promise<Map<number, number>> {
  const dates = days.map((day) => new Date(day));
  const known = await locked.selectFrom('click_days').selectAll().where('day', 'in', dates).execute();
  const ready = new Set(known.filter((row) => row.partitioned).map((row) => row.day.getTime()));
  for (const day of days) if (!ready.has(day)) await createPartition(locked, day);
  return new Map(known.flatMap(({ day, expired_through: last }) => (last ? [[day.getTime(), last.getTime()]] : [])));
}

export async function dropPartition(locked: Locked, day: Date): Promise<void> {
  const table = sql.id(partitionName(day.getTime()));
  const { numUpdatedRows } = await locked
    .updateTable('click_days')
    .set({ partitioned: false })
    .where('day', '=', day)
    .where('partitioned', '=', true)
    .executeTakeFirstOrThrow();
  if (numUpdatedRows === 0n) return;
  await sql`
    update click_days set last_position = 0, expired_through = greatest(expired_through, (select max(at) from ${table}))
    where day = ${day}`.execute(locked);
  // The drop waits for every reader of clicks, and counting waits for the drop. After a timeout, the next run retries.
  await sql`set local lock_timeout = '1s'; drop table ${table}`.execute(locked);
}

/** Attaching a table, unlike creating a partition outright, does not wait for readers. */
async function createPartition(locked: Locked, day: number): Promise<void> {
  const table = sql.id(partitionName(day));
  const [from, to] = [day, day + DAY_MS].map((time) => sql.lit(new Date(time).toISOString()));
  await sql`
    create table ${table} (like clicks);
    alter table clicks attach partition ${table} for values from (${from}) to (${to});
    insert into click_days (day, partitioned) values (${from}, true)
    on conflict (day) do update set partitioned = true`.execute(locked);
}

function partitionName(day: number): string {
  return `clicks_${new Date(day).toISOString().slice(0, 10).replaceAll('-', '')}`;
}
