import type { Actor, AnyEvent } from '@waypost/domain';

/** A name that only one stream can hold, such as a key within a domain. */
export interface Claim {
  scope: string;
  name: string;
}

export type HeldClaim = Claim & { stream: string };

/** A claim as one text. No scope holds a line end. */
export const claimKey = ({ scope, name }: Claim): string => `${scope}\n${name}`;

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
  /** A claim that names a stream is handed to that one. */
  claims?: (Claim & { stream?: string })[];
  /** Given up before `claims` are taken, each only if `stream` still holds it. */
  releases?: HeldClaim[];
  /** Other streams that the decision rests on. */
  unchanged?: StreamVersion[];
  /** Claims that the decision took to be free, once its releases are. Without a name, the whole scope. */
  unclaimed?: { scope: string; name?: string }[];
  secrets?: { id: string; value: string }[];
}

export interface Append extends AppendOptions {
  stream: string;
  expectedVersion: number;
  events: AnyEvent[];
  actor: Actor;
  receipt?: Omit<IdempotencyRecord, keyof StreamVersion>;
}

/** Something that the decision rested on has changed. Deciding again may succeed. */
export class ConcurrencyConflict extends Error {}

export class ClaimTaken extends Error {
  constructor(readonly claim: Claim) {
    super(`${claim.name} is taken in ${claim.scope}`);
  }
}

export class DuplicateRequest extends Error {
  constructor(readonly receipt: IdempotencyRecord) {
    super('This idempotency key has a receipt');
  }
}
