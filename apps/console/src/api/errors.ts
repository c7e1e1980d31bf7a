import { ApiError, ConnectionError, type Problem, UnexpectedResponseError } from '@waypost/client';

/** The API's problem. A failure to reach the API is reported as the problem `unavailable`. */
export function problemOf(error: unknown): Problem | undefined {
  if (error instanceof ApiError) return error.problem;
  if (error instanceof ConnectionError) {
    return unavailable(0, 'Waypost cannot be reached. Check your connection and try again.');
  }
  if (error instanceof UnexpectedResponseError) {
    return unavailable(error.status, `Something in front of Waypost answered with status ${error.status}.`);
  }
  return undefined;
}

function unavailable(status: number, detail: string): Problem {
  return { title: 'Unavailable', code: 'unavailable', status, detail };
}

export function messageOf(error: unknown): string {
  return problemOf(error)?.detail ?? (error instanceof Error ? error.message : String(error));
}

/** The API reports invalid input as `field: cause`, and joins several with semicolons. */
export function fieldErrorsOf(error: unknown): { field: string; cause: string }[] {
  const { field, detail = '' } = problemOf(error) ?? {};
  if (!field) return [];
  if (!detail.startsWith(`${field}: `)) return [{ field, cause: detail }];
  return detail.split(/; (?=[\w.]+: )/).map((entry) => {
    const [name = '', ...rest] = entry.split(': ');
    const cause = rest.join(': ');
    return { field: name, cause: cause.charAt(0).toUpperCase() + cause.slice(1) };
  });
}

export const isWithin = (path: string, field: string) => `${path}.`.startsWith(`${field}.`);

/** The message for an input's `error` prop: why the API rejected that field or a part of it. */
export function fieldError(error: unknown, field: string): string | undefined {
  return fieldErrorsOf(error).find((entry) => isWithin(entry.field, field))?.cause;
}
