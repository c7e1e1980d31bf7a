import { ApiError, ConnectionError, UnexpectedResponseError, type WaypostError } from './errors';
import { clientLimits } from './limits';
import type { ApiRequest } from './request';

const transientStatuses = [429, 502, 503, 504];

export async function withRetries<T>(request: ApiRequest, attempt: (request: ApiRequest) => Promise<T>): Promise<T> {
  for (let failures = 0; ; failures++) {
    try {
      return await attempt(request);
    } catch (error) {
      // Only the API's own 429 proves that nothing was done. After any other failure, the request may have been stored.
      const isSafe = request.operation.idempotent !== undefined || (error instanceof ApiError && error.status === 429);
      if (!isSafe || !isTransient(error) || failures >= request.retries) throw error;
      const delayMs = retryDelayMs(error, failures);
      if (delayMs > clientLimits.maxRetryAfterMs) throw error;
      await sleep(delayMs, request.signal);
    }
  }
}

export function isTransient(error: unknown): error is WaypostError {
  return error instanceof ConnectionError || (hasResponse(error) && transientStatuses.includes(error.status));
}

/** Exponential back-off with jitter, and never less than the response's Retry-After. */
export function retryDelayMs(error: WaypostError, earlierFailures: number): number {
  const backoffMs = Math.min(clientLimits.firstBackoffMs * 2 ** earlierFailures, clientLimits.maxBackoffMs);
  const retryAfter = (hasResponse(error) && error.headers['retry-after']) || '';
  const askedMs = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  return Math.max(backoffMs * (1 - Math.random() / 2), askedMs || 0);
}

export async function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  await new Promise<void>((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, ms);
    signal?.addEventListener('abort', wake);
  });
  signal?.throwIfAborted();
}

function hasResponse(error: unknown): error is ApiError | UnexpectedResponseError {
  return error instanceof ApiError || error instanceof UnexpectedResponseError;
}
