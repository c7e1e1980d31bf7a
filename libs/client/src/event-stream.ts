import type { Connection } from './connection';
import { ConnectionError, UnexpectedResponseError } from './errors';
import { clientLimits } from './limits';
import type { StreamOptions } from './options';
import type { ApiRequest } from './request';
import { openSuccessful } from './response';
import { isTransient, retryDelayMs, sleep } from './retry';

/**
 * Yields the JSON data of server-sent events, and after a break resumes from the last of them. The first connection is
 * retried like any request, so that a wrong address fails. Later ones are retried without end, unless the call sets
 * `retries`.
 */
export async function* followEvents(request: ApiRequest, options: StreamOptions): AsyncGenerator<unknown, void> {
  const headers: Record<string, string> = { accept: 'text/event-stream', ...request.headers };
  let { retries } = request;
  for (let failures = 0; ; failures++) {
    let connection: Connection | undefined;
    try {
      connection = await openSuccessful({ ...request, headers });
      if (!connection.headers['content-type']?.startsWith('text/event-stream')) {
        throw new UnexpectedResponseError(request.baseUrl, connection.status, connection.headers);
      }
      retries = options.retries ?? Infinity;
      options.onOpen?.();
      for await (const { id, data } of eventsOf(connection, request.baseUrl)) {
        request.signal?.throwIfAborted();
        failures = 0;
        if (id !== undefined) headers['last-event-id'] = id;
        if (data !== '') yield JSON.parse(data);
      }
      throw new ConnectionError(`The stream from ${request.baseUrl} ended`);
    } catch (error) {
      if (!isTransient(error) || failures >= retries) throw error;
      options.onError?.(error);
      await sleep(Math.min(retryDelayMs(error, failures), clientLimits.maxRetryAfterMs), request.signal);
    } finally {
      connection?.close();
    }
  }
}

async function* eventsOf(connection: Connection, baseUrl: string): AsyncGenerator<{ id?: string; data: string }, void> {
  // Loaded on first use, which keeps it out of the main bundle of a web page.
  const { createParser } = await import('eventsource-parser');
  const events: { id?: string; data: string }[] = [];
  const parser = createParser({ onEvent: (event) => events.push(event) });
  const decoder = new TextDecoder();
  let unfinished = '';
  for (let chunk; (chunk = await connection.read());) {
    const blocks = (unfinished + decoder.decode(chunk, { stream: true })).split('\n\n');
    unfinished = blocks.pop() ?? '';
    // A heartbeat has an id but no data, and the parser would drop it. Its id is needed to resume before the first
    // click, so every block gets an empty data line.
    for (const block of blocks) parser.feed(`${block}\ndata:\n\n`);
    yield* events.splice(0);
    if (unfinished.length > clientLimits.maxEventCharacters) {
      throw new UnexpectedResponseError(baseUrl, connection.status, connection.headers);
    }
  }
}
