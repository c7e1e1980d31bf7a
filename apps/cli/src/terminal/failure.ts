import { ApiError, ConnectionError, type Problem, UnexpectedResponseError } from '@waypost/client';
import { note } from './output';

/** All but the first are those of sysexits.h. */
export const exitCodes = { failed: 1, partly: 65, unavailable: 69, denied: 77, settings: 78 } as const;

/** Ends a command with one line on standard error, and no stack. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly exitCode: number = exitCodes.failed,
  ) {
    super(message);
  }
}

/** What the command prints of a problem. */
export type ProblemSummary = Pick<Problem, 'status' | 'code' | 'detail' | 'suggestion' | 'hint'>;

export function describeProblem({ detail, suggestion, hint, code }: ProblemSummary): string {
  const advice = suggestion === undefined || detail.includes(suggestion) ? undefined : `Try "${suggestion}".`;
  return [detail, hint, advice, `(${code})`].filter(Boolean).join(' ');
}

export function exitCodeOf(status: number): number {
  if (status === 401 || status === 403) return exitCodes.denied;
  return status === 429 || status >= 500 ? exitCodes.unavailable : exitCodes.failed;
}

/** Returns undefined for an unexpected error, which needs its stack. */
export function toFailure(error: unknown): Failure | undefined {
  if (error instanceof Failure) return error;
  if (error instanceof ApiError) return new Failure(describeProblem(error.problem), exitCodeOf(error.status));
  if (error instanceof UnexpectedResponseError) {
    const isApiMissing = error.status < 400 || error.status === 404;
    return new Failure(error.message, isApiMissing ? exitCodes.unavailable : exitCodeOf(error.status));
  }
  if (error instanceof ConnectionError) {
    return error.cause instanceof Failure ? error.cause : new Failure(error.message, exitCodes.unavailable);
  }
  // A system error, such as a missing file, says enough without a stack.
  return error instanceof Error && 'syscall' in error ? new Failure(error.message) : undefined;
}

export function reportFailure(error: unknown): void {
  const failure = toFailure(error);
  if (!failure) throw error;
  note(`waypost: ${failure.message}`);
  process.exitCode = failure.exitCode;
}
