import createClient from 'openapi-fetch';
import type { components, paths } from './schema';

export type Schemas = components['schemas'];
export type Problem = Schemas['Problem'];

export const api = createClient<paths>({ headers: { 'X-Requested-With': 'console' } });

/** A refusal by the API, or a failure to reach it. */
export class ApiError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.detail);
  }
}

/** The body of an answer: `ask(api.GET('/v1/me'))`. Anything but success is thrown as an {@link ApiError}. */
export async function ask<Body>(call: Promise<{ data?: Body; error?: unknown; response: Response }>): Promise<Body> {
  const { data, error, response } = await call.catch(() => {
    throw unavailable(0, 'Waypost cannot be reached. Check your connection and try again.');
  });
  if (response.ok) return data as Body;
  if (typeof error === 'object' && error !== null && 'detail' in error) throw new ApiError(error as Problem);
  throw unavailable(response.status, `Something in front of Waypost answered with status ${response.status}.`);
}

export function problemOf(error: unknown): Problem | undefined {
  return error instanceof ApiError ? error.problem : undefined;
}

/** The header that makes a change fail if somebody else has changed that version meanwhile. */
export function ifMatch(version: number) {
  return { 'If-Match': `"${version}"` };
}

function unavailable(status: number, detail: string): ApiError {
  return new ApiError({ title: 'Unavailable', code: 'unavailable', status, detail });
}
