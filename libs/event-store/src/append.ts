import type { Tables } from '@waypost/database';
import type { Actor, AnyEvent } from '@waypost/domain';
import type { Transaction } from 'kysely';

/** A name that only one stream can hold, such as a key within a domain. */
export interface Claim {
  scope: string;
  name: string;
}

export type HeldClaim = Claim & { stream: string };

/** Identifies a claim in a map. This is unambiguous because no scope contains a line break. */
export const claimKey = ({ scope, name }: Claim): string => `${scope}\n${name}`;

export function claimOfKey(key: string): Claim {
  const end = key.indexOf('\n');
  return { scope: key.slice(0, end), name: key.slice(end + 1) };
}

export interface StreamVersion {
  stream: string;
  version: number;
}

/** The proof that a command with an idempotency key was carried out. */
export interface IdempotencyRecord extends StreamVersion {
  key: string;
  fingerprint: string;
  warnings: string[];
}

/** What is stored, or checked, in the same transaction as the events. */
export interface AppendOptions {
  /** Claims to take. Each goes to the append's own stream, unless it names another. */
  claims?: (Claim & { stream?: string })[];
  /** Claims to give up before `claims` are taken. One that `stream` no longer holds is ignored. */
  releases?: HeldClaim[];
  /** A precondition: other streams that must still be at the version which the decision saw. */
  unchanged?: StreamVersion[];
  /** A precondition: claims that must be free after `releases`. Without a name, the whole scope must be empty. */
  unclaimed?: { scope: string; name?: string }[];
  secrets?: { id: string; value: string }[];
}

export interface StreamEvents {
  stream: string;
  /** The version that the stream must be at. A stream without events is at 0. */
  expectedVersion: number;
  events: AnyEvent[];
}

/** An append is stored completely or not at all. */
export interface Append extends StreamEvents, AppendOptions {
  actor: Actor;
  /** Events for further streams, such as the links in a batch of an import. No stream may be named twice. */
  otherStreams?: StreamEvents[];
  idempotency?: Omit<IdempotencyRecord, keyof StreamVersion>;
}

/** Makes further writes in an append's transaction. `position` is that of the append's last event. */
export type InTransaction = (transaction: Transaction<Tables>, position: number) => Promise<void>;

/** Something that the decision depended on has changed. Deciding again may succeed. */
export class ConcurrencyConflict extends Error {}

export class ClaimTaken extends Error {
  constructor(readonly claim: Claim) {
    super(`${claim.name} is taken in ${claim.scope}`);
  }
}

export class DuplicateRequest extends Error {
  constructor(readonly record: IdempotencyRecord) {
    super('This idempotency key has been used');
  }
}
