/**
 * Settles as `work` does, or with `fallback` if that takes too long. The work itself goes on.
 *
 * This is not p-timeout, which captures a stack trace on every call. That took up to 7% of a redirect process's time.
 */
export function withTimeout<Result>(work: Promise<Result>, ms: number, fallback: () => Result): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise((resolve) => (timer = setTimeout(resolve, ms))).then(fallback);
  return Promise.race([work, timeout]).finally(() => clearTimeout(timer));
}
