import { withTimeout } from '@waypost/concurrency';

const timeoutMs = 2000;

/**
 * Wraps a read for probes and scrapes. Each call times out after two seconds. Calls share a read that is still in
 * flight, so requests do not pile up on an unresponsive server.
 */
export function withProbeTimeout<T>(read: () => T | Promise<T>): () => Promise<T> {
  let inFlight: Promise<T> | undefined;
  return () => {
    inFlight ??= Promise.resolve()
      .then(read)
      .finally(() => (inFlight = undefined));
    return withTimeout(inFlight, timeoutMs, () => {
      throw new Error('No answer in time');
    });
  };
}
