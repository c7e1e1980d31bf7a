import { withProbeTimeout } from './probe-timeout';

type Phase = 'starting' | 'running' | 'stopping';

let phase: Phase = 'starting';
const checks: (() => Promise<string | undefined>)[] = [];

export function enterPhase(next: Phase): void {
  if (phase !== 'stopping') phase = next;
}

export function isStopping(): boolean {
  return phase === 'stopping';
}

/** Adds a readiness check. It fails if `check` returns false, throws or times out. */
export function addReadinessCheck(check: () => unknown, failureMessage: string): void {
  const probe = withProbeTimeout(check);
  checks.push(async () => ((await probe().catch(() => false)) === false ? failureMessage : undefined));
}

/** Returns undefined while this process is ready. */
export async function notReadyReason(): Promise<string | undefined> {
  const causes = phase === 'running' ? await Promise.all(checks.map((check) => check())) : [];
  return phase === 'running' ? causes.find(Boolean) : `This process is ${phase}`;
}
