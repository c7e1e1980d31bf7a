import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from '@waypost/settings';
import { localOrigin } from './addresses';
import { say } from './output';

const pollMs = 50;
const probeTimeoutMs = 5000;
const quietMs = 10_000;

/** Waits, without limit, for both readiness probes: filling Redis takes as long as the event log is large. */
export async function untilServing(settings: Settings, signal: AbortSignal): Promise<void> {
  const probes = [
    `${localOrigin(settings, settings.WAYPOST_API_PORT)}/readyz`,
    `${localOrigin(settings, settings.WAYPOST_PORT)}/-/readyz`,
  ];
  for (const probe of probes) {
    const notice = setTimeout(() => say(`Still waiting for ${probe}`), quietMs);
    try {
      while (!(await answersOk(probe, signal))) await sleep(pollMs, undefined, { signal });
    } finally {
      clearTimeout(notice);
    }
  }
}

function answersOk(url: string, signal: AbortSignal): Promise<boolean> {
  return new Promise((resolve) => {
    const request = get(url, { agent: false, timeout: probeTimeoutMs, signal }, (response) => {
      resolve(response.resume().statusCode === 200);
    });
    request.on('timeout', () => request.destroy()).on('error', () => resolve(false));
  });
}
