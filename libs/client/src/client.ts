import { type Call, type ListPage, toCall, toListCall } from './call';
import { followEvents } from './event-stream';
import type { Methods } from './generated/methods';
import { operations } from './operations';
import type { ClientOptions } from './options';
import { buildRequest, type Input, inputOf, type Operation, urlOf } from './request';
import { type ApiResponse, send } from './response';
import { withRetries } from './retry';

export interface WaypostClient extends Methods {
  readonly baseUrl: string;
  /** The address that a call would request, for a link or an image in a page that is signed in by cookie. */
  urlOf: <Id extends keyof Methods>(id: Id, ...args: Parameters<Methods[Id]>) => string;
}

export function createClient(options: ClientOptions): WaypostClient {
  const client = { ...options, baseUrl: normalizeBaseUrl(options.baseUrl) };
  const methods = Object.entries(operations).map(([id, operation]) => [
    id,
    (...args: unknown[]) => invoke(client, operation, inputOf(operation, args)),
  ]);
  return {
    // The table and the type are generated from the same document.
    ...(Object.fromEntries(methods) as Methods),
    baseUrl: client.baseUrl,
    urlOf: (id, ...args) => urlOf(client.baseUrl, operations[id], inputOf(operations[id], args)),
  };
}

function invoke(client: ClientOptions, operation: Operation, input: Input): unknown {
  if (operation.returns === 'events') return followEvents(buildRequest(client, operation, input), input.options);
  if (operation.returns !== 'page') return toCall(execute(client, operation, input));
  const page = (query: Input['query']): Call<ListPage<unknown>> =>
    toCall(execute(client, operation, { ...input, query })) as Call<ListPage<unknown>>;
  return toListCall(page(input.query), (cursor) => page({ ...input.query, cursor }));
}

async function execute(client: ClientOptions, operation: Operation, input: Input): Promise<ApiResponse<unknown>> {
  return withRetries(buildRequest(client, operation, input), send);
}

/** A path is kept, for an API that a proxy serves under one. */
function normalizeBaseUrl(text: string): string {
  const url = /^https?:\/\//i.test(text) ? new URL(text) : undefined;
  if (!url || url.href !== url.origin + url.pathname) {
    throw new TypeError('baseUrl must be an http:// or https:// address with no user name and no query');
  }
  return url.href.replace(/\/+$/, '');
}
