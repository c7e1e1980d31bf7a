import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import {
  type Actor,
  type Aggregate,
  type AnyEvent,
  belongsTo,
  fold,
  foldEach,
  idOf,
  type Recorded,
  DomainError,
  streamOf,
} from '@waypost/domain';
import { DuplicateRequest, type AppendOptions, type IdempotencyRecord, ConcurrencyConflict } from './append';
import { EventStore } from './event-store';
import { StreamReads } from './stream-reads';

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
  /** Of the stream's newest event. A read model that has reached it shows this state. */
  position: number;
}

export interface Executed<State> extends Loaded<State> {
  warnings: string[];
  /** True if the idempotency key was known, and this is the result of its first use. */
  replayed: boolean;
}

const maxAttempts = 20;

/** Loads aggregates from the log, and runs decisions on them. */
@Injectable()
export class Streams {
  private readonly turns = new Map<string, Promise<unknown>>();
  private readonly reads = new StreamReads((streams) => this.store.readStreams(streams));

  constructor(private readonly store: EventStore) {}

  /** The present state, or with `until` the state that the events which pass it add up to. */
  async load<State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    id: string,
    until: (event: Recorded) => boolean = () => true,
  ): Promise<Loaded<State>> {
    const events = await this.reads.of(streamOf(aggregate, id));
    return advance(aggregate, blank, events.filter(until));
  }

  /** Everything of one kind that exists now. Only for the kinds of which there are few. */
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
    const begunHere = new Set(own.filter((event) => event.version === 1).map((event) => event.stream));
    const begunEarlier = new Set(own.map((event) => event.stream).filter((stream) => !begunHere.has(stream)));
    const earlier = await this.store.readStreams([...begunEarlier], (batch[0]?.position ?? 0) - 1);
    return foldEach(aggregate, [...earlier, ...own]);
  }

  /** Starts a stream whose id was just made up. Unlike `execute`, it neither reads nor looks for a receipt first. */
  create<State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    id: string,
    context: CommandContext,
    decide: () => Decision<Event> | Promise<Decision<Event>>,
  ): Promise<Executed<State>> {
    return this.untilCurrent(async () => this.commit(aggregate, id, context, blank, await decide()));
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
    return this.inTurn(streamOf(aggregate, id), () => this.untilCurrent(attempt));
  }

  /** The result of the command that first used the context's idempotency key, if there was one. */
  async replay<State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    context: CommandContext,
  ): Promise<Executed<State> | undefined> {
    const receipt = context.idempotency && (await this.store.idempotencyRecord(context.idempotency.key));
    return receipt && this.resultOf(aggregate, context, receipt);
  }

  /** Ties an idempotency key to a request that has no one stream of its own. Refuses a key that another request used. */
  async reserve(context: CommandContext): Promise<void> {
    await this.commit(nothing, '', context, blank, { events: [] });
  }

  private async commit<State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    id: string,
    context: CommandContext,
    loaded: Loaded<State>,
    { warnings = [], ...decision }: Decision<Event>,
  ): Promise<Executed<State>> {
    const { actor, idempotency } = context;
    if (decision.events.length === 0 && !idempotency) return { ...loaded, warnings, replayed: false };
    try {
      const recorded = await this.store.append({
        ...decision,
        stream: streamOf(aggregate, id),
        expectedVersion: loaded.version,
        actor,
        receipt: idempotency && { ...idempotency, warnings },
      });
      return { ...advance(aggregate, loaded, recorded), warnings, replayed: false };
    } catch (error) {
      if (error instanceof DuplicateRequest) return this.resultOf(aggregate, context, error.receipt);
      throw error;
    }
  }

  private async resultOf<State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    context: CommandContext,
    receipt: IdempotencyRecord,
  ): Promise<Executed<State>> {
    if (receipt.fingerprint !== context.idempotency?.fingerprint) {
      throw new DomainError(
        'idempotency-mismatch',
        'Idempotency-Key: this key was used for another request. Use a new one.',
      );
    }
    const loaded = await this.load(aggregate, idOf(receipt.stream), (event) => event.version <= receipt.version);
    return { ...loaded, warnings: receipt.warnings, replayed: true };
  }

  private async untilCurrent<T>(attempt: () => Promise<T>): Promise<T> {
    for (let attempts = 1; attempts <= maxAttempts; attempts++) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof ConcurrencyConflict)) throw error;
        await sleep(Math.random() * 5 * attempts);
      }
    }
    throw new DomainError('unavailable', 'Other writers kept changing the same thing. Nothing was stored.', {
      retryAfter: 1,
    });
  }

  /** Commands on one stream would only undo each other's reads, so within a process they take turns. */
  private async inTurn<T>(stream: string, work: () => Promise<T>): Promise<T> {
    const turn = (this.turns.get(stream) ?? Promise.resolve()).then(work, work);
    this.turns.set(stream, turn);
    try {
      return await turn;
    } finally {
      if (this.turns.get(stream) === turn) this.turns.delete(stream);
    }
  }
}

const nothing: Aggregate<never, never> = { category: 'none', evolve: () => undefined };
const blank = { state: undefined, version: 0, position: 0 };

function advance<State, Event extends AnyEvent>(
  aggregate: Aggregate<State, Event>,
  from: Loaded<State>,
  events: Recorded[],
): Loaded<State> {
  const { version, position } = events.at(-1) ?? from;
  return { state: fold(aggregate, events, from.state), version, position };
}
