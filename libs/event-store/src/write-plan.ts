import type { Recorded } from '@waypost/domain';
import {
  type Append,
  type Claim,
  claimKey,
  claimOfKey,
  ClaimTaken,
  ConcurrencyConflict,
  DuplicateRequest,
  type HeldClaim,
  type IdempotencyRecord,
  type StreamEvents,
  type StreamVersion,
} from './append';

/** The part of the store that some appends depend on. Empty streams, free claims and unused keys are left out. */
export interface StoreState {
  versions: Record<string, number>;
  /** The stream that holds each claim, by `claimKey`. */
  holders: Record<string, string>;
  idempotency: Record<string, IdempotencyRecord>;
}

/** What to write, provided that the store is in `state`. */
export interface WritePlan {
  state: StoreState;
  /** For each append, the reason why it is refused, if it is. */
  refusals: (Error | undefined)[];
  accepted: Append[];
  claims: { added: HeldClaim[]; moved: HeldClaim[]; removed: Claim[] };
}

/**
 * Decides which appends are accepted. Each is checked against the state that the accepted ones before it leave, so a
 * group has the same outcome as its appends would have one by one, and a refused append fails no other.
 */
export function planWrite(appends: Append[], state: StoreState): WritePlan {
  const versions = new Map(Object.entries(state.versions));
  const holders = new Map(Object.entries(state.holders));
  const records = new Map(Object.entries(state.idempotency));

  function refusalOf(append: Append, released: Set<string>): Error | undefined {
    const record = append.idempotency && records.get(append.idempotency.key);
    if (record) return new DuplicateRequest(record);

    const stale = expectedVersionsOf(append).find(({ stream, version }) => (versions.get(stream) ?? 0) !== version);
    if (stale) return new ConcurrencyConflict(`${stale.stream} is no longer at version ${stale.version}`);

    const isHeld = (key: string): boolean => holders.has(key) && !released.has(key);
    const taken = append.claims?.find((claim) => {
      const key = claimKey(claim);
      return isHeld(key) && holders.get(key) !== append.stream;
    });
    if (taken) return taken.stream ? new ConcurrencyConflict(`${taken.name} has changed hands`) : new ClaimTaken(taken);

    const occupied = append.unclaimed?.find(({ scope, name }) => {
      const prefix = claimKey({ scope, name: name ?? '' });
      return name === undefined
        ? [...holders.keys()].some((key) => key.startsWith(prefix) && isHeld(key))
        : isHeld(prefix);
    });
    return occupied && new ConcurrencyConflict(`A claim was made in ${occupied.scope}`);
  }

  function apply(append: Append, released: Set<string>): void {
    for (const { stream, expectedVersion, events } of streamsOf(append)) {
      versions.set(stream, expectedVersion + events.length);
    }
    for (const key of released) holders.delete(key);
    for (const claim of append.claims ?? []) holders.set(claimKey(claim), claim.stream ?? append.stream);
    const record = idempotencyRecordOf(append);
    if (record) records.set(record.key, record);
  }

  const refusals = appends.map((append) => {
    const released = new Set(append.releases?.filter((own) => holders.get(claimKey(own)) === own.stream).map(claimKey));
    const refusal = refusalOf(append, released);
    if (!refusal) apply(append, released);
    return refusal;
  });
  const accepted = appends.filter((_, index) => !refusals[index]);
  return { state, refusals, accepted, claims: claimChanges(state.holders, holders) };
}

/** The state that the appends expect the store to be in. It is a guess, but nearly always right. */
export function expectedState(appends: Append[]): StoreState {
  const started = appends.flatMap(expectedVersionsOf).filter(({ version }) => version > 0);
  const held = appends.flatMap((append) => append.releases ?? []);
  return {
    versions: Object.fromEntries(started.map(({ stream, version }) => [stream, version])),
    holders: Object.fromEntries(held.map((claim) => [claimKey(claim), claim.stream])),
    idempotency: {},
  };
}

/** An event before the log has given it a position and a time. */
export type NewEvent = Omit<Recorded, 'position' | 'at'>;

export function eventsOf(append: Append): NewEvent[] {
  const actor = { id: append.actor.id, name: append.actor.name };
  return streamsOf(append).flatMap(({ stream, expectedVersion, events }) =>
    events.map(({ type, data }, index) => ({ type, data, stream, version: expectedVersion + index + 1, actor })),
  );
}

function streamsOf(append: Append): StreamEvents[] {
  return append.otherStreams ? [append, ...append.otherStreams] : [append];
}

export function expectedVersionsOf(append: Append): StreamVersion[] {
  const own = streamsOf(append).map(({ stream, expectedVersion }) => ({ stream, version: expectedVersion }));
  return own.concat(append.unchanged ?? []);
}

export function idempotencyRecordOf(append: Append): IdempotencyRecord | undefined {
  const { idempotency, stream, expectedVersion, events } = append;
  return idempotency && { stream, version: expectedVersion + events.length, ...idempotency };
}

function claimChanges(before: StoreState['holders'], after: Map<string, string>): WritePlan['claims'] {
  const removed = Object.keys(before).filter((key) => !after.has(key));
  const changes: WritePlan['claims'] = { added: [], moved: [], removed: removed.map(claimOfKey) };
  for (const [key, stream] of after) {
    if (before[key] !== stream) changes[key in before ? 'moved' : 'added'].push({ stream, ...claimOfKey(key) });
  }
  return changes;
}
