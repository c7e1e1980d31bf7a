import { Database, databaseLimits, isOutage, openDatabase, sqlStateOf, type Tables } from '@waypost/database';
import { linkAggregate, type Recorded, UnknownEvent } from '@waypost/domain';
import {
  DuplicateRequest,
  type Append,
  AppendSignal,
  Checkpoints,
  ClaimTaken,
  EventStore,
  ConcurrencyConflict,
  type InTransaction,
  Streams,
} from '@waypost/event-store';
import fc from 'fast-check';
import { type Kysely, sql } from 'kysely';
import { Client } from 'pg';
import { eventStoreLimits } from '../../libs/event-store/src/limits';
import { seed } from '../support/arbitraries';
import { eventually, times } from '../support/eventually';
import { startPostgres, type TestServer } from '../support/servers';

let server: TestServer;
let databases: Database[];
let stores: EventStore[];
let store: EventStore;

const append = (stream: string, more: Partial<Append> = {}): Append => ({
  stream,
  expectedVersion: 0,
  events: [{ type: 'LinkTrashed', data: {} }],
  actor: { id: 'test', name: 'test' },
  ...more,
});
const outcomes = async (appends: Promise<unknown>[]) =>
  (await Promise.allSettled(appends)).map((result) =>
    result.status === 'fulfilled' ? 'stored' : result.reason.constructor,
  );

beforeAll(async () => {
  server = await startPostgres();
  // All three migrate the empty database at the same moment.
  databases = await times(3, () => openDatabase(server.url));
  stores = databases.map((database) => new EventStore(database));
  store = stores[0]!;
});

afterAll(async () => {
  await Promise.all(databases.map((database) => database.destroy()));
  await server.stop();
});

it('leaves no gap, and lets no reader see one, however appends race and fail', async () => {
  let run = 0;
  const attempt = fc.record({
    writer: fc.nat(2),
    stream: fc.nat(15),
    claim: fc.nat(40),
    events: fc.integer({ min: 1, max: 3 }),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(attempt, { minLength: 20, maxLength: 80 }), async (attempts) => {
      const [prefix, start] = [`run${run++}`, await store.head()];
      const writing = Promise.allSettled(
        attempts.map(async ({ writer, stream, claim, events }) => {
          const name = `${prefix}-${stream}`;
          const expectedVersion = (await stores[writer]!.readStreams([name])).length;
          const claims = [{ scope: prefix, name: String(claim) }];
          return stores[writer]!.append(
            append(name, { expectedVersion, claims, events: Array(events).fill({ type: 'LinkTrashed', data: {} }) }),
          );
        }),
      );
      const race = { over: false };
      void writing.then(() => (race.over = true));
      const seen: Recorded[] = [];
      for (let last = false; !last;) {
        last = race.over;
        seen.push(...(await store.readAfter(seen.at(-1)?.position ?? start)));
      }
      const acknowledged = (await writing).flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
      expect(seen.map((event) => event.position)).toEqual(acknowledged.map((_, index) => start + index + 1));
      expect(seen).toEqual(acknowledged.sort((a, b) => a.position - b.position));
    }),
    { seed, numRuns: 15 },
  );
});

it('signals where the log ends, for a group and for an append with a transaction of its own', async () => {
  const signal = new AppendSignal({ DATABASE_URL: server.url } as any);
  let signals = 0;
  signal.listen(() => signals++);
  try {
    await eventually(() => expect(signals).toBeGreaterThan(0));
    for (const inTransaction of [undefined, () => Promise.resolve()]) {
      const before = await store.head();
      await times(2, (n) => store.append(append(`signalled-${before}-${n}`), inTransaction));
      await eventually(() => expect([0, 1, 2].map((n) => signal.endsAt(before + n))).toEqual([false, false, true]));
    }
    const head = await store.head();
    await store.wakeReaders();
    await eventually(() => expect(signal.endsAt(head)).toBe(false));
  } finally {
    await signal.onModuleDestroy();
  }
});

it('stores concurrent appends in one transaction', async () => {
  await times(50, (n) => store.append(append(`grouped-${n}`)));
  const { rows } = await sql`select distinct xmin::text from events where stream like 'grouped-%'`.execute(
    databases[0]!,
  );
  expect(rows).toHaveLength(1);
});

it('takes one statement for a group that finds what it expects, and one to refuse a lone append', async () => {
  const execute = jest.spyOn(Client.prototype, 'query');
  const claims = [{ scope: 'usual', name: 'key' }];
  await Promise.all([
    store.append(append('usual', { claims, secrets: [{ id: 'usual', value: 'secret' }] })),
    store.append(append('usual-too', { idempotency: { key: 'usual', fingerprint: '', warnings: [] } })),
  ]);
  await store.append(append('usual', { expectedVersion: 1, releases: [{ ...claims[0]!, stream: 'usual' }] }));
  await expect(store.append(append('usual'))).rejects.toBeInstanceOf(ConcurrencyConflict);
  expect(execute).toHaveBeenCalledTimes(3);
  execute.mockRestore();
});

it('waits for the disk even where the server would not', async () => {
  const url = new URL(server.url);
  url.searchParams.set('options', '-c synchronous_commit=off');
  const database = new Database(url.href);
  const setting = async (connection: Kysely<Tables>) => (await sql`show synchronous_commit`.execute(connection)).rows;
  const seen = await setting(database);
  await new EventStore(database).append(append('durable'), async (transaction) => {
    seen.push(...(await setting(transaction)));
  });
  await database.destroy();
  expect(seen).toEqual([{ synchronous_commit: 'off' }, { synchronous_commit: 'on' }]);
});

it('stores the streams of one append and the writes of its transaction together, or none of them', async () => {
  const claim = { scope: 'batch', name: 'key' };
  const batch = append('batch-1', { otherStreams: [append('batch-2')], claims: [{ ...claim, stream: 'batch-2' }] });
  const progress: InTransaction = async (transaction, position) => {
    await transaction.insertInto('checkpoints').values({ name: 'batch', position }).execute();
  };
  const stored = async () => [
    (await store.readStreams(['batch-1', 'batch-2'])).length,
    await store.holder(claim),
    await new Checkpoints(databases[0]!).read('batch'),
  ];
  const head = await store.head();
  await expect(store.append(batch, () => Promise.reject(new Error('superseded')))).rejects.toThrow('superseded');
  const stale = { ...batch, unchanged: [{ stream: 'nowhere', version: 1 }] };
  await expect(store.append(stale, progress)).rejects.toBeInstanceOf(ConcurrencyConflict);
  expect(await stored()).toEqual([0, undefined, 0]);
  await store.append(batch, progress);
  expect(await stored()).toEqual([2, 'batch-2', head + 2]);
});

it('refuses each append of a group for its own reason, and stores the others', async () => {
  const claims = [{ scope: 'group', name: 'key' }];
  const idempotency = { key: 'once', fingerprint: 'same', warnings: [] };
  const results = await outcomes([
    store.append(append('a', { claims, idempotency })),
    store.append(append('a')),
    store.append(append('b', { claims })),
    store.append(append('c', { idempotency })),
    store.append(append('d', { unchanged: [{ stream: 'a', version: 0 }] })),
    store.append(append('e', { unclaimed: claims })),
    store.append(append('f', { unclaimed: [{ scope: 'group' }] })),
    store.append(append('g')),
  ]);
  expect(results).toEqual([
    'stored',
    ConcurrencyConflict,
    ClaimTaken,
    DuplicateRequest,
    ConcurrencyConflict,
    ConcurrencyConflict,
    ConcurrencyConflict,
    'stored',
  ]);
  expect((await store.readStreams(Array.from('abcdefg'))).map((event) => event.stream)).toEqual(['a', 'g']);
});

it('checks an append against what was committed while it waited for the lock', async () => {
  const waiting = sql`select from pg_stat_activity where wait_event_type = 'Lock'`;
  const dependent = append('follower', { unchanged: [{ stream: 'leader', version: 0 }] });
  let outcome!: Promise<unknown[]>;
  await stores[1]!.append(append('leader'), async () => {
    outcome = outcomes([store.append(dependent)]);
    await eventually(async () => expect((await waiting.execute(databases[2]!)).rows).toHaveLength(1));
  });
  expect(await outcome).toEqual([ConcurrencyConflict]);
});

it('lets an append that PostgreSQL itself refuses fail alone', async () => {
  const poison = append('poison', { events: [{ type: 'DescriptionChanged', data: { title: '\0' } }] });
  const results = await outcomes([append('before'), poison, append('after')].map((one) => store.append(one)));
  expect(results.map((result) => result === 'stored')).toEqual([true, false, true]);
});

it('hands a released claim on, but only from its holder', async () => {
  const claim = { scope: 'handover', name: 'key' };
  await store.append(append('holder', { claims: [claim] }));
  const takeFrom = (stream: string) =>
    store.append(append('taker', { claims: [claim], releases: [{ ...claim, stream }] }));
  await expect(takeFrom('someone-else')).rejects.toBeInstanceOf(ClaimTaken);
  await takeFrom('holder');
  expect(await store.holder(claim)).toBe('taker');
});

it.each(["update events set type = 'x'", 'delete from events', 'truncate events'])(
  'is refused "%s" by the database',
  async (statement) => {
    await expect(sql.raw(statement).execute(databases[0]!)).rejects.toThrow('append-only');
  },
);

it('has the server end a query that takes too long, and takes that for an outage', async () => {
  const limited = new Database(server.url, 50);
  const error = await sql`select pg_sleep(60)`.execute(limited).catch((failure: unknown) => failure);
  await limited.destroy();
  expect([sqlStateOf(error), isOutage(error)]).toEqual(['57014', true]);
});

it('takes its locks from a process that pauses within a transaction', async () => {
  const frozen = new Database(server.url, 1000);
  const lock = sql`select pg_advisory_xact_lock(1)`;
  let takenOver = false;
  const paused = frozen.transaction().execute(async (transaction) => {
    await lock.execute(transaction);
    await lock.execute(databases[0]!);
    takenOver = true;
  });
  const error = await paused.catch((failure: unknown) => failure);
  await frozen.destroy();
  expect([takenOver, isOutage(error)]).toEqual([true, true]);
});

it('does the work of a checkpoint once, however many readers try', async () => {
  const checkpoints = new Checkpoints(databases[0]!);
  let done = 0;
  await times(5, () => checkpoints.advance('reader', 0, 10, () => Promise.resolve(done++).then()));
  await expect(checkpoints.advance('reader', 10, 20, () => Promise.reject(new Error('failed')))).rejects.toThrow(
    'failed',
  );
  expect([done, await checkpoints.read('reader')]).toEqual([1, 10]);

  const clauses = (allowed: unknown) => [
    sql`noted as (insert into secrets select gen_random_uuid(), 'noted' where ${allowed})`,
  ];
  const moves = await times(5, () => checkpoints.advance('reader', 10, 20, { clauses }));
  const { rows } = await sql`select from secrets where value = 'noted'`.execute(databases[0]!);
  expect([moves.filter(Boolean).length, rows.length]).toEqual([1, 1]);
});

it.each([
  ['FromTheFuture', 1, 1_000_001],
  ['LinkCreated', 99, 1_000_002],
])('will not read %s in schema version %d', async (type, schemaVersion, position) => {
  await sql`insert into events values (${position}, ${type}, 1, ${type}, ${schemaVersion}, '', '', now(), '{}')`.execute(
    databases[0]!,
  );
  await expect(store.readAfter(position - 1, 1)).rejects.toBeInstanceOf(UnknownEvent);
});

it('fails only the stream with an unknown event, of those that are loaded together', async () => {
  await store.append(append('link-known'));
  await sql`insert into events values (1000003, 'link-newer', 1, 'FromTheFuture', 1, '', '', now(), '{}')`.execute(
    databases[0]!,
  );
  const streams = new Streams(store);
  const loads = await Promise.allSettled(['known', 'newer', 'none'].map((id) => streams.load(linkAggregate, id)));
  expect(loads).toMatchObject([
    { value: { version: 1 } },
    { reason: expect.any(UnknownEvent) },
    { value: { version: 0 } },
  ]);
});

it('will not open a database that a newer release has migrated', async () => {
  await sql`insert into migrations values ('999-future', '9999-01-01T00:00:00.000Z')`.execute(databases[0]!);
  await expect(openDatabase(server.url)).rejects.toThrow('written by a newer Waypost');
});

it('lets a limited number of commands wait to be stored, and refuses one more', async () => {
  const most = eventStoreLimits.queuedAppends;
  // Only the first and the last are stored, which spares the database the work.
  const waiting = Array.from({ length: most }, (_, n) => store.append(append(n < most - 1 ? 'queued' : 'last-queued')));
  const ends = outcomes(waiting);
  await expect(store.append(append('unqueued'))).rejects.toMatchObject({ code: 'unavailable' });
  expect((await ends).filter((end) => end !== ConcurrencyConflict)).toEqual(['stored', 'stored']);
  await expect(store.append(append('unqueued'))).resolves.toHaveLength(1);
});

it('limits the time of a query', async () => {
  const { rows } = await sql`select setting::int from pg_settings where name = 'statement_timeout'`.execute(
    databases[0]!,
  );
  expect(rows).toEqual([{ setting: databaseLimits.queryTimeoutMs }]);
});

it('holds a limited number of connections in a pool, and gives up on one more after a wait', async () => {
  const database = databases[1]!;
  const held = await times(databaseLimits.poolConnections, () => database.startTransaction().execute());
  const failure: unknown = await sql`select`.execute(database).catch((error: unknown) => error);
  await Promise.all(held.map((transaction) => transaction.rollback().execute()));
  expect(isOutage(failure)).toBe(true);
});
