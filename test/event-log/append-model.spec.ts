import { type Database, openDatabase } from '@waypost/database';
import type { Recorded } from '@waypost/domain';
import { type Append, EventStore } from '@waypost/event-store';
import fc from 'fast-check';
import { sql } from 'kysely';
import { seed } from '../support/arbitraries';
import { times } from '../support/eventually';
import { startPostgres, type TestServer } from '../support/servers';

let server: TestServer;
let databases: Database[];
let stores: EventStore[];
let runs = 0;

beforeAll(async () => {
  server = await startPostgres();
  databases = await times(3, () => openDatabase(server.url));
  stores = databases.map((database) => new EventStore(database));
});

afterAll(async () => {
  await Promise.all(databases.map((database) => database.destroy()));
  await server.stop();
});

/** The rules of the store, for one append at a time. */
class Model {
  events: { stream: string; version: number }[] = [];
  claims: { scope: string; name: string; stream: string }[] = [];
  keys: string[] = [];
  secrets: string[] = [];

  versionOf(stream: string): number {
    return this.events.filter((event) => event.stream === stream).length;
  }

  /** The name of the error, or "stored". */
  outcomeOf(append: Append): string {
    if (append.idempotency && this.keys.includes(append.idempotency.key)) return 'DuplicateRequest';
    const written = [append, ...(append.otherStreams ?? [])];
    if (written.some(({ stream, expectedVersion }) => this.versionOf(stream) !== expectedVersion))
      return 'ConcurrencyConflict';
    if (append.unchanged?.some(({ stream, version }) => this.versionOf(stream) !== version))
      return 'ConcurrencyConflict';
    const held = this.claimsAfterReleases(append);
    const taken = append.claims?.find((claim) => held.some((h) => covers(claim, h) && h.stream !== append.stream));
    if (taken) return taken.stream ? 'ConcurrencyConflict' : 'ClaimTaken';
    return append.unclaimed?.some((claim) => held.some((h) => covers(claim, h))) ? 'ConcurrencyConflict' : 'stored';
  }

  append(append: Append): string {
    const outcome = this.outcomeOf(append);
    if (outcome !== 'stored') return outcome;
    for (const { stream, events } of [append, ...(append.otherStreams ?? [])]) {
      events.forEach(() => this.events.push({ stream, version: this.versionOf(stream) + 1 }));
    }
    this.claims = this.claimsAfterReleases(append);
    for (const claim of append.claims ?? []) {
      this.claims = [...this.claims.filter((h) => !covers(claim, h)), { stream: append.stream, ...claim }];
    }
    if (append.idempotency) this.keys.push(append.idempotency.key);
    this.secrets.push(...(append.secrets ?? []).map(({ id }) => id));
    return outcome;
  }

  private claimsAfterReleases({ releases = [] }: Append): Model['claims'] {
    return this.claims.filter((held) => !releases.some((own) => covers(own, held) && own.stream === held.stream));
  }
}

function covers({ scope, name }: { scope: string; name?: string }, held: { scope: string; name: string }): boolean {
  return scope === held.scope && (name === undefined || name === held.name);
}

// Few names, so that appends collide. Each run replaces the @ in them with a prefix of its own.
const stream = fc.nat(7).map((n) => `@s${n}`);
const scope = fc.constantFrom('@a', '@ab');
const name = fc.constantFrom('x', 'y', 'two\nlines', '"\\{é');
const sometimes = <T>(value: fc.Arbitrary<T>) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, value);
const few = <T>(value: fc.Arbitrary<T>) => fc.array(value, { minLength: 1, maxLength: 2 });
const command = fc.record({
  writer: fc.nat(2),
  streams: fc.uniqueArray(stream, { minLength: 1, maxLength: 2 }),
  events: fc.nat(2),
  /** Added to the versions that the command saw before its round began. */
  drift: fc.constantFrom(0, 0, 0, 0, 1),
  claims: fc.option(few(fc.record({ scope, name, stream }, { requiredKeys: ['scope', 'name'] })), {
    nil: undefined,
    freq: 2,
  }),
  releases: fc.array(fc.record({ scope, name, stream: sometimes(stream) }), { maxLength: 3 }),
  unchanged: sometimes(few(stream)),
  unclaimed: sometimes(few(fc.record({ scope, name }, { requiredKeys: ['scope'] }))),
  key: sometimes(fc.nat(5).map((n) => `@k${n}`)),
  hasOwnTransaction: fc.boolean(),
});
type Command = typeof command extends fc.Arbitrary<infer Value> ? Value : never;
const rounds = fc.array(fc.array(command, { minLength: 1, maxLength: 10 }), { minLength: 3, maxLength: 6 });

let secrets = 0;
function appendOf(command: Command, model: Model, prefix: string, minEvents: number): Append {
  const [first, ...otherStreams] = command.streams.map((stream) => ({
    stream,
    expectedVersion: model.versionOf(stream) + command.drift,
    events: Array(Math.max(minEvents, command.events)).fill({ type: 'LinkTrashed', data: {} }),
  }));
  return {
    ...first!,
    otherStreams,
    actor: { id: 'test', name: 'two\nlines' },
    claims: command.claims,
    releases: command.releases.map((claim) => ({
      ...claim,
      stream: claim.stream ?? model.claims.find((held) => covers(claim, held))?.stream ?? first!.stream,
    })),
    unchanged: command.unchanged?.map((stream) => ({ stream, version: model.versionOf(stream) })),
    unclaimed: command.unclaimed,
    idempotency: command.key === undefined ? undefined : { key: command.key, fingerprint: '', warnings: ['a'] },
    secrets: [{ id: `${prefix}${secrets++}`, value: '' }],
  };
}

interface Result {
  append: Append;
  outcome: string;
  events: Recorded[];
}

const resultOf = (append: Append, stored: Promise<Recorded[]>): Promise<Result> =>
  stored.then(
    (events) => ({ append, outcome: 'stored', events }),
    (error: unknown) => ({ append, outcome: (error as Error).constructor.name, events: [] }),
  );

/** Plays each round, and then compares the store with the model. */
async function check(minEvents: number, play: (round: [Command, Append][], model: Model) => Promise<Result[]>) {
  const seen = new Set<string>();
  const property = fc.asyncProperty(rounds, async (generated) => {
    const [prefix, model, start] = [`run${runs++}.`, new Model(), await stores[0]!.head()];
    const results: Result[] = [];
    for (const round of JSON.parse(JSON.stringify(generated).replaceAll('@', prefix)) as Command[][]) {
      results.push(
        ...(await play(
          round.map((one) => [one, appendOf(one, model, prefix, minEvents)]),
          model,
        )),
      );
    }
    for (const { outcome } of results) seen.add(outcome);

    const log = await stores[0]!.readAfter(start);
    expect(log).toMatchObject(model.events.map((event, index) => ({ ...event, position: start + index + 1 })));
    expect(results.flatMap(({ events }) => events).sort((a, b) => a.position - b.position)).toEqual(log);
    const { rows } = await sql<{ row: string }>`
      select concat_ws(' ', scope, name, stream) as row from claims where scope ^@ ${prefix}
      union all select key from receipts where key ^@ ${prefix}
      union all select id from secrets where id ^@ ${prefix}`.execute(databases[0]!);
    const claims = model.claims.map(({ scope, name, stream }) => `${scope} ${name} ${stream}`);
    expect(rows.map(({ row }) => row).sort()).toEqual([...claims, ...model.keys, ...model.secrets].sort());
  });
  await fc.assert(property, { seed, numRuns: 40 });
  expect([...seen].sort()).toEqual(['ClaimTaken', 'ConcurrencyConflict', 'DuplicateRequest', 'stored']);
}

it('gives the appends of a group the outcomes that they would have one by one', () =>
  check(0, async (round, model) => {
    const results = await Promise.all(round.map(([, append]) => resultOf(append, stores[0]!.append(append))));
    expect(results.map(({ outcome }) => outcome)).toEqual(round.map(([, append]) => model.append(append)));
    return results;
  }));

it('gives appends that race from several processes the outcomes of some serial order', () =>
  check(1, async (round, model) => {
    const results = await Promise.all(
      round.map(([{ writer, hasOwnTransaction }, append]) =>
        resultOf(append, stores[writer]!.append(append, hasOwnTransaction ? () => Promise.resolve() : undefined)),
      ),
    );
    // The log gives the order of the stored appends. Each refusal must be right at some point in that order.
    const stored = results.filter(({ outcome }) => outcome === 'stored');
    stored.sort((a, b) => a.events[0]!.position - b.events[0]!.position);
    const isUnexplained = ({ append, outcome }: Result) => model.outcomeOf(append) !== outcome;
    let unexplained = results.filter((result) => !stored.includes(result)).filter(isUnexplained);
    for (const { append } of stored) {
      expect(model.append(append)).toBe('stored');
      unexplained = unexplained.filter(isUnexplained);
    }
    expect(unexplained).toEqual([]);
    return results;
  }));
