import { eventually } from '../support/eventually';
import type { Broker } from '../support/kafka';
import type { Platform } from '../support/platform';
import { LONG_WAIT_MS, readTopic } from './topic-reader';

export function expectPublished(platform: Platform): Promise<void> {
  const level = `select from checkpoints join event_counter using (position) where name = 'kafka-events'`;
  return eventually(async () => expect(await platform.sql(level)).toHaveLength(1), LONG_WAIT_MS);
}

export async function expectWholeLogInTopic(platform: Platform, broker: Broker): Promise<void> {
  await expectPublished(platform);
  const log = await platform.sql('select position::int from events order by 1');
  const ids = new Set((await readTopic(broker, 'waypost.events', log.length)).map(({ event }) => Number(event.id)));
  expect([...ids].sort((a, b) => a - b)).toEqual(log.map((row) => row.position));
}

/** The stored clicks of all links whose id begins like this, and the sum of their totals. */
export async function countsOf(platform: Platform, linkId: string): Promise<number[]> {
  const [row] = await platform.sql(
    `select (select count(*) from clicks where starts_with(link_id, $1)) as stored,
       (select sum(clicks) from link_clicks where starts_with(link_id, $1)) as total`,
    [linkId],
  );
  return Object.values(row).map(Number);
}

export function expectCounted(platform: Platform, linkId: string, clicks: number): Promise<void> {
  return eventually(async () => expect(await countsOf(platform, linkId)).toEqual([clicks, clicks]), LONG_WAIT_MS);
}

/** Returns a function that waits for a line that the first projector logs after this call. */
export function watchLog(platform: Platform): (line: RegExp) => Promise<void> {
  const { length } = platform.logs('projector');
  return (line) => eventually(() => expect(platform.logs('projector').slice(length)).toMatch(line), LONG_WAIT_MS);
}
