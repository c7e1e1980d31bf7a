import pTimeout from 'p-timeout';

const timeout = { milliseconds: 2000, message: 'No answer in time' };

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
    return pTimeout(inFlight, timeout);
  };
}
