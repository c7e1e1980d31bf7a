import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from '@waypost/settings';
import { localOrigin } from './addresses';
import { printStatus } from './output';

const pollMs = 50;
const probeTimeoutMs = 5000;
const noticeAfterMs = 10_000;

/** Waits for both readiness probes. There is no timeout, because filling Redis takes longer the larger the log is. */
export async function waitUntilReady(settings: Settings, signal: AbortSignal): Promise<void> {
  const probes = [
    `${localOrigin(settings, settings.WAYPOST_API_PORT)}/readyz`,
    `${localOrigin(settings, settings.WAYPOST_PORT)}/-/readyz`,
  ];
  for (const probe of probes) {
    const notice = setTimeout(() => printStatus(`Still waiting for ${probe}`), noticeAfterMs);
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
