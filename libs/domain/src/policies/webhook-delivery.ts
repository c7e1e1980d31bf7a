import type { PauseReason } from '../webhooks/webhook';
import { webhookDeliveryLimits as limits } from './limits';

/** One request to a webhook's endpoint. `error` is null if it succeeded. */
export interface DeliveryAttempt {
  status: number | null;
  error: string | null;
  /** The response's Retry-After header. */
  retryAfterMs?: number;
}

export interface DeliveryProgress {
  state: 'pending' | 'delivered' | 'failed' | 'skipped';
  failures: number;
  /** Set while the delivery is pending. */
  retryDelayMs?: number;
}

/** The failed attempts at an endpoint since its last success. */
export interface EndpointHealth {
  failures: number;
  failingSince: Date | null;
}

/**
 * Decides what becomes of a delivery. There is no attempt if nothing was left to send. `random` lies between 0 and 1,
 * and spreads out the retries of deliveries that failed together.
 */
export function deliveryAfter(
  failures: number,
  attempt: DeliveryAttempt | undefined,
  random: number,
): DeliveryProgress {
  if (!attempt) return { state: 'skipped', failures };
  if (attempt.error === null) return { state: 'delivered', failures };
  const delayMs = limits.retryDelaysMs[failures];
  if (delayMs === undefined) return { state: 'failed', failures: failures + 1 };
  const retryDelayMs = Math.max(delayMs * (1 + random * limits.retryJitter), requestedWaitMs(attempt));
  return { state: 'pending', failures: failures + 1, retryDelayMs };
}

/** One success among concurrent attempts makes the endpoint healthy again. */
export function endpointHealthAfter(before: EndpointHealth, attempts: DeliveryAttempt[], now: Date): EndpointHealth {
  const failures = attempts.some(({ error }) => error === null) ? 0 : before.failures + attempts.length;
  return { failures, failingSince: failures > 0 ? (before.failingSince ?? now) : null };
}

export function maxConcurrentDeliveries(failures: number): number {
  return isCircuitOpen(failures) ? 1 : limits.concurrentRequests;
}

/** How long to send nothing to the endpoint after these attempts. */
export function endpointCooldownMs(health: EndpointHealth, attempts: DeliveryAttempt[], now: Date): number {
  const probeIntervalMs = isCircuitOpen(health.failures)
    ? Math.min(limits.maxProbeIntervalMs, Math.max(limits.minProbeIntervalMs, failingForMs(health, now) / 10))
    : 0;
  return Math.max(probeIntervalMs, ...attempts.map(requestedWaitMs));
}

/** Why the webhook is to be paused after these attempts, if it is. `health` is undefined if it is not known. */
export function pauseReasonAfter(
  health: EndpointHealth | undefined,
  attempts: DeliveryAttempt[],
  now: Date,
): PauseReason | undefined {
  if (attempts.some(({ status }) => status === 410)) return 'gone';
  if (!health || health.failures < limits.pauseAfterFailures) return undefined;
  return failingForMs(health, now) >= limits.pauseAfterMs ? 'failing' : undefined;
}

/** An endpoint that keeps failing is only probed, so that its cost does not grow with its backlog. */
function isCircuitOpen(failures: number): boolean {
  return failures >= limits.circuitBreakerFailures;
}

function failingForMs({ failingSince }: EndpointHealth, now: Date): number {
  return failingSince ? now.getTime() - failingSince.getTime() : 0;
}

function requestedWaitMs({ status, retryAfterMs = 0 }: DeliveryAttempt): number {
  return status === 429 || status === 503 ? Math.min(retryAfterMs, limits.maxRetryAfterMs) : 0;
}
