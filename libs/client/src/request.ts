import { clientLimits } from './limits';
import type { CallOptions, ClientOptions, Fetch, Upload } from './options';

/** A row of the generated table of operations. */
export interface Operation {
  method: string;
  path: string;
  body?: 'json' | 'file';
  query?: true;
  /** A JSON body, if left out. */
  returns?: 'nothing' | 'page' | 'file' | 'events';
  /** Whether a repeat is harmless: always, or under one idempotency key. */
  idempotent?: 'always' | 'with-key';
}

export type Query = Record<string, string | number | boolean | (string | number)[] | null | undefined>;

/** The arguments of one call. */
export interface Input {
  params: unknown[];
  body?: unknown;
  query?: Query;
  options: CallOptions;
}

/** Everything needed to send a request, and to send it again. */
export interface ApiRequest {
  operation: Operation;
  baseUrl: string;
  url: string;
  headers: Record<string, string>;
  body?: Upload;
  retries: number;
  timeoutMs: number;
  signal?: AbortSignal;
  fetch: Fetch;
}

/** Every method takes its path parameters, body, query and options in that order, leaving out those it has not. */
export function inputOf(operation: Operation, args: unknown[]): Input {
  let next = operation.path.split('{').length - 1;
  return {
    params: args.slice(0, next),
    body: operation.body && args[next++],
    query: operation.query && (args[next++] as Query | undefined),
    options: args[next] ?? {},
  };
}

export function urlOf(baseUrl: string, operation: Operation, { params, query = {} }: Input): string {
  let next = 0;
  const path = operation.path.replace(/\{(\w+)\}/g, (_, name: string) => pathSegment(name, params[next++]));
  const search = new URLSearchParams();
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values ?? []].flat()) search.append(name, String(value));
  }
  return `${baseUrl}${path}?${search.toString()}`.replace(/\?$/, '');
}

function pathSegment(name: string, value: unknown): string {
  // A URL resolves "." and ".." however they are encoded, which would send the request to another route.
  if (typeof value !== 'string' || /^\.{0,2}$/.test(value)) {
    throw new TypeError(`${name} must be a string other than "", "." and ".."`);
  }
  return encodeURIComponent(value);
}

export function buildRequest(client: ClientOptions, operation: Operation, input: Input): ApiRequest {
  const { options } = input;
  const body = operation.body === 'file' ? (input.body as Upload) : operation.body && JSON.stringify(input.body ?? {});
  const retries = isStream(body) ? 0 : (options.retries ?? client.retries ?? clientLimits.retries);
  const needsKey = operation.idempotent === 'with-key' && retries > 0;
  const { ifMatch } = options;
  const headers = mergeHeaders(
    {
      authorization: client.apiKey === undefined ? undefined : `Bearer ${client.apiKey}`,
      'x-requested-with': client.apiKey === undefined ? '@waypost/client' : undefined,
      'content-type': operation.body && (operation.body === 'json' ? 'application/json' : 'application/octet-stream'),
      'idempotency-key': needsKey ? randomKey() : undefined,
    },
    client.headers,
    options.headers,
    { 'idempotency-key': options.idempotencyKey, 'if-match': typeof ifMatch === 'number' ? `"${ifMatch}"` : ifMatch },
  );
  return {
    operation,
    baseUrl: client.baseUrl,
    url: urlOf(client.baseUrl, operation, input),
    headers,
    body,
    retries,
    timeoutMs: options.timeoutMs ?? defaultTimeoutMs(client, operation),
    signal: options.signal,
    fetch: options.fetch ?? client.fetch ?? fetch,
  };
}

export function isStream(body: Upload | undefined): boolean {
  return typeof body === 'object' && ('getReader' in body || Symbol.asyncIterator in body);
}

function defaultTimeoutMs(client: ClientOptions, operation: Operation): number {
  // fetch does not report an upload's progress, so a slow upload cannot be told from a silent server.
  if (operation.body === 'file') return 0;
  return operation.returns === 'events' ? clientLimits.streamTimeoutMs : (client.timeoutMs ?? clientLimits.timeoutMs);
}

function mergeHeaders(...sources: (Partial<Record<string, string>> | undefined)[]): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const [name, value] of sources.flatMap((source) => Object.entries(source ?? {}))) {
    if (value === undefined) continue;
    // fetch would refuse it too, but with an error that looks like a network failure and quotes the API key.
    if (/[^\t -~\x80-\xff]/.test(value.trim())) throw new TypeError(`The ${name} header has an invalid character`);
    headers[name.toLowerCase()] = value.trim();
  }
  return headers;
}

/** Browsers offer `crypto.randomUUID` only to pages served over https. */
function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
