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

/** Adds a condition of readiness. `check` fails it by giving false, by throwing, or by taking too long. */
export function readyWhile(check: () => unknown, otherwise: string): void {
  const ask = withProbeTimeout(check);
  checks.push(async () => ((await ask().catch(() => false)) === false ? otherwise : undefined));
}

/** Undefined while this process is ready. */
export async function whyNotReady(): Promise<string | undefined> {
  const causes = phase === 'running' ? await Promise.all(checks.map((check) => check())) : [];
  return phase === 'running' ? causes.find(Boolean) : `This process is ${phase}`;
}
