import type { Problem } from './generated/schema';

/** Header names are in lower case. */
export type ResponseHeaders = Partial<Record<string, string>>;

/** The base class of every way in which a request can fail. */
export abstract class WaypostError extends Error {}

/** The API answered with a problem. */
export class ApiError extends WaypostError {
  override readonly name = 'ApiError';
  readonly status: number;
  readonly code: Problem['code'];

  constructor(
    readonly problem: Problem,
    readonly headers: ResponseHeaders = {},
  ) {
    super(problem.detail);
    this.status = problem.status;
    this.code = problem.code;
  }
}

/** No response came, or it broke off. A change may or may not have been stored. */
export class ConnectionError extends WaypostError {
  override readonly name: string = 'ConnectionError';
}

/** The server was silent for longer than `timeoutMs`. */
export class TimeoutError extends ConnectionError {
  override readonly name = 'TimeoutError';
}

/** Something other than the API answered, such as a proxy or the visitors' port. */
export class UnexpectedResponseError extends WaypostError {
  override readonly name = 'UnexpectedResponseError';

  constructor(
    baseUrl: string,
    /** A browser reports a redirect as status 0. */
    readonly status: number,
    readonly headers: ResponseHeaders,
  ) {
    const location = headers.location === undefined ? '' : ` to ${headers.location}`;
    super(`${baseUrl} answered ${status}${location}, and not as Waypost's API does`);
  }
}
