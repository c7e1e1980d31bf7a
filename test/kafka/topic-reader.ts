import { randomUUID } from 'node:crypto';
import { type Admin, AssignerProtocol, Kafka, logLevel } from 'kafkajs';
import { patchIdleTimer } from '../../libs/kafka/src/idle-timer';
import { eventually } from '../support/eventually';
import type { Broker } from '../support/kafka';

export const LONG_WAIT_MS = 90_000;

export interface Seen {
  key: string;
  headers: Record<string, string>;
  text: string;
  event: any;
}

export function clientOf(broker: Broker): Kafka {
  patchIdleTimer();
  const retry = { initialRetryTime: 50, maxRetryTime: 1000, retries: 20 };
  return new Kafka({ brokers: [broker.addresses.plain], logLevel: logLevel.NOTHING, connectionTimeout: 10_000, retry });
}

export async function withAdmin<T>(broker: Broker, work: (admin: Admin) => Promise<T>): Promise<T> {
  const admin = clientOf(broker).admin();
  await admin.connect();
  return work(admin).finally(() => admin.disconnect());
}

/**
 * All that a topic holds, as an ordinary consumer of committed messages sees it. A commit shows a moment after it is
 * acknowledged, so this waits for at least `ids` different ids.
 */
export function readTopic(broker: Broker, topic: string, ids: number): Promise<Seen[]> {
  return eventually(async () => {
    const seen = await readToEnd(broker, topic);
    expect(new Set(seen.map(({ event }) => event.id)).size).toBeGreaterThanOrEqual(ids);
    return seen;
  }, LONG_WAIT_MS);
}

async function readToEnd(broker: Broker, topic: string): Promise<Seen[]> {
  const ends = await withAdmin(broker, (admin) => admin.fetchTopicOffsets(topic));
  const left = new Map(ends.filter(({ high }) => high !== '0').map(({ partition, high }) => [partition, Number(high)]));
  const seen: Omit<Seen, 'event'>[] = [];
  const consumer = clientOf(broker).consumer({ groupId: randomUUID(), maxWaitTimeInMs: 50 });
  consumer.on(consumer.events.END_BATCH_PROCESS, ({ payload: { partition, lastOffset } }) => {
    if (Number(lastOffset) + 1 >= (left.get(partition) ?? 0)) left.delete(partition);
  });
  try {
    await consumer.connect();
    await consumer.subscribe({ topic, fromBeginning: true });
    await consumer.run({
      eachBatch: ({ batch }) => {
        for (const { key, value, headers = {} } of batch.messages) {
          const named = Object.fromEntries(Object.entries(headers).map(([name, bytes]) => [name, String(bytes)]));
          seen.push({ key: String(key), headers: named, text: String(value) });
        }
        return Promise.resolve();
      },
    });
    await eventually(() => expect([...left.keys()]).toEqual([]), LONG_WAIT_MS);
    return seen.map((message) => ({ ...message, event: JSON.parse(message.text) }));
  } finally {
    await consumer.disconnect();
  }
}

/** Waits until the members of the statistics group read this many partitions each. */
export function expectShares(broker: Broker, shares: number[]): Promise<void> {
  const check = async (admin: Admin) => {
    const [group] = (await admin.describeGroups(['waypost.statistics'])).groups;
    expect(group?.state).toBe('Stable');
    const assignments = group!.members.map((member) =>
      AssignerProtocol.MemberAssignment.decode(member.memberAssignment),
    );
    expect(assignments.map((share) => share?.assignment['waypost.clicks']?.length)).toEqual(shares);
  };
  return withAdmin(broker, (admin) => eventually(() => check(admin), LONG_WAIT_MS));
}
