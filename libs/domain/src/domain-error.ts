export const errorCodes = [
  'malformed-request',
  'unauthenticated',
  'forbidden',
  'not-found',
  'key-taken',
  'conflict',
  'version-conflict',
  'too-large',
  'rate-limited',
  'unavailable',
  'invalid-url',
  'invalid-key',
  'invalid-pattern',
  'redirect-loop',
  'idempotency-mismatch',
  'invalid-request',
] as const;

export type ErrorCode = (typeof errorCodes)[number];

export interface ErrorDetails {
  field?: string;
  suggestion?: string;
  chain?: string[];
  /** Where in a pattern the error is, counted from 1. */
  position?: number;
  hint?: string;
  /** In seconds. */
  retryAfter?: number;
}

/** The refusal of a command or a query. The message tells the caller what to do about it. */
export class DomainError extends Error {
  constructor(
    readonly code: ErrorCode,
    detail: string,
    readonly details: ErrorDetails = {},
  ) {
    super(detail);
  }

  static invalid(field: string, cause: string): DomainError {
    return new DomainError('invalid-request', `${field}: ${cause}`, { field });
  }

  static notFound(thing: string): DomainError {
    return new DomainError('not-found', `There is no such ${thing}.`);
  }
}
