import type { WaypostError } from './errors';

/** A file to send. A stream can be read only once, so its request is never retried. */
export type Upload = Blob | Uint8Array<ArrayBuffer> | string | ReadableStream<Uint8Array>;

/** The part of `fetch` that the client uses, which is all that a replacement must provide. */
export type Fetch = (url: string, init: FetchInit) => Promise<FetchResponse>;

export interface FetchInit {
  method: string;
  headers: Record<string, string>;
  body?: Upload;
  signal: AbortSignal;
  redirect: 'manual' | 'error';
  duplex?: 'half';
  window?: null;
}

export interface FetchResponse {
  status: number;
  headers: { forEach(visit: (value: string, name: string) => void): void };
  body: ReadableStream<Uint8Array> | null;
}

/** What can be set for a client, and overridden for one call. */
export interface TransportOptions {
  /** How often a failed request is repeated, if repeating it is safe. The default is 2. */
  retries?: number;
  /**
   * The longest wait for a response, and for each further part of its body. The default is 30 s, and 0 means no limit.
   * Uploads and the live stream ignore the client's value and take only their own.
   */
  timeoutMs?: number;
  headers?: Record<string, string>;
  /** Replaces the global `fetch`. */
  fetch?: Fetch;
}

export interface ClientOptions extends TransportOptions {
  /** The address of the API without `/v1`, such as `http://localhost:8081`. */
  baseUrl: string;
  /** Without a key, the client relies on the browser's session cookie. */
  apiKey?: string;
}

export interface RequestOptions extends TransportOptions {
  /** Cancels the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface IdempotencyOptions {
  /** Replaces the random key, so that the call can also be repeated later or by another process. */
  idempotencyKey?: string;
}

export interface VersionOptions {
  /** The `version` or ETag last read. The call fails with `version-conflict` if the resource has changed since. */
  ifMatch?: number | string;
}

export interface StreamOptions extends RequestOptions {
  /** Called each time the stream has connected. */
  onOpen?: () => void;
  /** Called each time the stream has broken or failed to connect, before it tries again. */
  onError?: (error: WaypostError) => void;
}

export type CallOptions = StreamOptions & IdempotencyOptions & VersionOptions;
