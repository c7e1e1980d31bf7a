const patienceMs = 2000;

/**
 * Makes a read fit for probes and scrapes: it fails after two seconds, and callers share one that is still under way,
 * so that nothing piles up before a silent server.
 */
export function withProbeTimeout<T>(read: () => T | Promise<T>): () => Promise<T> {
  let reading: Promise<T> | undefined;
  return () => {
    const current = (reading ??= Promise.resolve()
      .then(read)
      .finally(() => (reading = undefined)));
    return new Promise((resolve, reject) => {
      const deadline = setTimeout(() => reject(new Error('No answer in time')), patienceMs);
      void current.then(resolve, reject).finally(() => clearTimeout(deadline));
    });
  };
}
