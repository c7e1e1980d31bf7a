const [second, minute, hour] = [1000, 60_000, 3_600_000];

/** Longer in all than {@link hopelessAfterMs}, so that a dead endpoint is paused before a delivery is given up. */
const retryDelaysMs = [
  second,
  5 * second,
  30 * second,
  5 * minute,
  30 * minute,
  2 * hour,
  5 * hour,
  10 * hour,
  10 * hour,
  24 * hour,
];
const hopelessAfterMs = 24 * hour;
const longestRetryAfterMs = hour;
const failuresOfADeadEndpoint = 20;
const fewestFailuresToPause = 5;

/** Failed attempts at one endpoint with no success between them. */
export interface Streak {
  failures: number;
  forMs: number;
}

/** The wait after a delivery's nth failure, or undefined to give it up. `askedMs` is from Retry-After. */
export function retryDelayMs(failures: number, askedMs = 0): number | undefined {
  const delay = retryDelaysMs[failures - 1];
  // The jitter parts deliveries that failed together.
  return delay && Math.max(delay * (1 + Math.random() / 10), Math.min(askedMs, longestRetryAfterMs));
}

export function seemsDead(failures: number): boolean {
  return failures >= failuresOfADeadEndpoint;
}

/** How long to leave an endpoint alone. A dead one is only probed, so its cost does not grow with its backlog. */
export function restMs({ failures, forMs }: Streak, askedMs = 0): number {
  const own = seemsDead(failures) ? Math.min(minute, Math.max(second, forMs / 10)) : 0;
  return Math.max(own, Math.min(askedMs, longestRetryAfterMs));
}

export function isHopeless({ failures, forMs }: Streak): boolean {
  return failures >= fewestFailuresToPause && forMs >= hopelessAfterMs;
}
