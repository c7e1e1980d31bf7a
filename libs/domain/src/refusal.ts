export type RefusalCode =
  | 'malformed-request'
  | 'unauthenticated'
  | 'forbidden'
  | 'not-found'
  | 'key-taken'
  | 'conflict'
  | 'version-conflict'
  | 'too-large'
  | 'rate-limited'
  | 'unavailable'
  | 'invalid-url'
  | 'invalid-key'
  | 'invalid-pattern'
  | 'redirect-loop'
  | 'idempotency-mismatch'
  | 'invalid-request';

export interface RefusalFacts {
  field?: string;
  suggestion?: string;
  chain?: string[];
  /** Of the fault in a pattern, counted from 1. */
  position?: number;
  hint?: string;
  /** In seconds. */
  retryAfter?: number;
}

/** A command or query that is turned down. The message tells a person what to do about it. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    detail: string,
    readonly facts: RefusalFacts = {},
  ) {
    super(detail);
  }

  static invalid(field: string, cause: string): Refusal {
    return new Refusal('invalid-request', `${field}: ${cause}`, { field });
  }

  static notFound(thing: string): Refusal {
    return new Refusal('not-found', `There is no such ${thing}.`);
  }
}
