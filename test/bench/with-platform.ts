import { type Platform, startPlatform } from '../support/platform';
import { hasWrk, wrkMissing } from './wrk';

/** Registers what must be stopped at the end. */
export type Later = (stop: () => unknown) => void;

/** Runs a benchmark that needs wrk on a platform whose click backlog is practically unlimited. */
export async function withPlatform(
  env: NodeJS.ProcessEnv,
  run: (platform: Platform, later: Later) => Promise<string[]>,
): Promise<string[]> {
  if (!hasWrk()) return [wrkMissing];
  const platform = await startPlatform({ WAYPOST_CLICK_BACKLOG: '1000000000', ...env });
  const stops: (() => unknown)[] = [() => platform.stop()];
  try {
    return await run(platform, (stop) => stops.unshift(stop));
  } finally {
    for (const stop of stops) await stop();
  }
}

export const behindProxy = { WAYPOST_TRUSTED_PROXIES: '127.0.0.1' };

/** The warm-up is longer than a round, so that the JIT compiler has finished with the request path. */
export function lengthOf(seconds: number, warmingUp: boolean): number {
  return warmingUp ? Math.max(seconds, 6) : seconds;
}
