import { Injectable } from '@nestjs/common';
import { BatchLoader, KeyedMutex } from '@waypost/concurrency';
import {
  type Actor,
  type Aggregate,
  type AnyEvent,
  belongsTo,
  DomainError,
  fold,
  foldEach,
  idOf,
  type Recorded,
  streamOf,
  UnknownEvent,
} from '@waypost/domain';
import { type AppendOptions, DuplicateRequest, type IdempotencyRecord } from './append';
import { EventStore } from './event-store';
import { retryOnConflict } from './retry-on-conflict';

export interface CommandContext {
  actor: Actor;
  /** The versions that the caller accepts the stream to be at. */
  ifVersion?: number[];
  idempotency?: { key: string; fingerprint: string };
}

export interface Decision<Event> extends AppendOptions {
  events: Event[];
  warnings?: string[];
}

export interface Loaded<State> {
  state: State | undefined;
  version: number;
  /** The position of the stream's newest event. A read model that has reached it shows this state. */
  position: number;
}

export interface Executed<State> extends Loaded<State> {
  warnings: string[];
  /** True if the idempotency key was known, and this is the result of its first use. */
  replayed: boolean;
}

const maxStreamsPerRead = 200;

/** Loads aggregates from the log, and runs decisions on them. */
@Injectable()
export class Streams {
  /** Concurrent commands on one stream would only conflict, so within a process they run one at a time. */
  private readonly mutex = new KeyedMutex();
  private readonly loader = new BatchLoader((streams) => this.readEach(streams), { maxSize: maxStreamsPerRead });

  constructor(private readonly store: EventStore) {}

  /** The current state. With `until`, only the events for which it returns true are applied. */
  async load<State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    id: string,
    until: (event: Recorded) => boolean = () => true,
  ): Promise<Loaded<State>> {
    const events = await this.loader.load(streamOf(aggregate, id));
    return advance(aggregate, emptyStream, events.filter(until));
  }

  /** The current state of every aggregate of one kind. Only for kinds with few streams. */
  async loadAll<State, Event extends AnyEvent>(aggregate: Aggregate<State, Event>): Promise<State[]> {
    const states = foldEach(aggregate, await this.store.readCategory(aggregate.category));
    return [...states.values()].filter((state) => state !== undefined);
  }

  /** For each id that a batch of the log touches, the state at the end of that batch. */
  async statesAfter<State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    batch: Recorded[],
  ): Promise<Map<string, State | undefined>> {
    const own = batch.filter((event) => belongsTo(aggregate, event));
    const startedInBatch = new Set(own.filter((event) => event.version === 1).map((event) => event.stream));
    const startedEarlier = new Set(own.map((event) => event.stream).filter((stream) => !startedInBatch.has(stream)));
    const earlier = await this.store.readStreams([...startedEarlier], (batch[0]?.position ?? 0) - 1);
    return foldEach(aggregate, [...earlier, ...own]);
  }

  /** Starts a stream whose id was just generated. Unlike `execute`, it neither reads nor looks for an idempotency record first. */
  create<State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    id: string,
    context: CommandContext,
    decide: () => Decision<Event> | Promise<Decision<Event>>,
  ): Promise<Executed<State>> {
    return retryOnConflict(async () => this.commit(aggregate, id, context, emptyStream, await decide()));
  }

  /** Loads, decides and appends. If another writer gets in between, it decides again on the newer state. */
  execute<State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    id: string,
    context: CommandContext,
    decide: (state: State | undefined) => Decision<Event> | Promise<Decision<Event>>,
  ): Promise<Executed<State>> {
    const attempt = async (): Promise<Executed<State>> => {
      const loaded = await this.load(aggregate, id);
      const earlier = await this.replay(aggregate, context);
      if (earlier) return earlier;
      const decision = await decide(loaded.state);
      if (context.ifVersion && !context.ifVersion.includes(loaded.version)) {
        const detail = `If-Match: it has changed since you read it, and is now at version ${loaded.version}.`;
        throw new DomainError('version-conflict', detail);
      }
      return this.commit(aggregate, id, context, loaded, decision);
    };
    return this.mutex.run(streamOf(aggregate, id), () => retryOnConflict(attempt));
  }

  /** The result of the command that first used the context's idempotency key, if there was one. */
  async replay<State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    context: CommandContext,
  ): Promise<Executed<State> | undefined> {
    const record = context.idempotency && (await this.store.idempotencyRecord(context.idempotency.key));
    return record && this.resultOf(aggregate, context, record);
  }

  /** Ties an idempotency key to a request that has no stream of its own. Refuses a key that another request used. */
  async reserve(context: CommandContext): Promise<void> {
    await this.commit(noAggregate, '', context, emptyStream, { events: [] });
  }

  private async commit<State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    id: string,
    context: CommandContext,
    loaded: Loaded<State>,
    { warnings = [], ...decision }: Decision<Event>,
  ): Promise<Executed<State>> {
    const { actor, idempotency } = context;
    if (decision.events.length === 0 && !idempotency) return { warnings, replayed: false, ...loaded };
    try {
      const recorded = await this.store.append({
        stream: streamOf(aggregate, id),
        expectedVersion: loaded.version,
        actor,
        idempotency: idempotency && { warnings, ...idempotency },
        ...decision,
      });
      return { warnings, replayed: false, ...advance(aggregate, loaded, recorded) };
    } catch (error) {
      if (error instanceof DuplicateRequest) return this.resultOf(aggregate, context, error.record);
      throw error;
    }
  }

  private async resultOf<State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    context: CommandContext,
    record: IdempotencyRecord,
  ): Promise<Executed<State>> {
    if (record.fingerprint !== context.idempotency?.fingerprint) {
      throw new DomainError(
        'idempotency-mismatch',
        'Idempotency-Key: this key was used for another request. Use a new one.',
      );
    }
    const loaded = await this.load(aggregate, idOf(record.stream), (event) => event.version <= record.version);
    return { ...loaded, warnings: record.warnings, replayed: true };
  }

  private async readEach(streams: readonly string[]): Promise<(Recorded[] | Error)[]> {
    try {
      const byStream = new Map<string, Recorded[]>(streams.map((stream) => [stream, []]));
      for (const event of await this.store.readStreams([...streams])) byStream.get(event.stream)?.push(event);
      return streams.map((stream) => byStream.get(stream) ?? []);
    } catch (error) {
      if (!(error instanceof UnknownEvent)) throw error;
      // An event from a newer release must fail only its own stream.
      if (streams.length === 1) return [error];
      return (await Promise.all(streams.map((stream) => this.readEach([stream])))).flat();
    }
  }
}

const noAggregate: Aggregate<never, never> = { category: 'none', evolve: () => undefined };
const emptyStream = { state: undefined, version: 0, position: 0 };

function advance<State, Event extends AnyEvent>(
  aggregate: Aggregate<State, Event>,
  from: Loaded<State>,
  events: Recorded[],
): Loaded<State> {
  const { version, position } = events.at(-1) ?? from;
  return { state: fold(aggregate, events, from.state), version, position };
}
