import { get, type IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import { setupToken } from '@waypost/passwords';
import type { Settings } from '@waypost/settings';
import { z } from 'zod';
import { localOrigin } from './addresses';

const timeoutMs = 5000;

/** The lines that lead to the first admin, or nothing once there is a person. */
export async function setupInvitation(settings: Settings, adminKey: string, signal: AbortSignal): Promise<string> {
  const api = localOrigin(settings, settings.WAYPOST_API_PORT);
  // The address is harmless once it is spent, so in doubt it is shown.
  if (!(await isNeeded(api, signal).catch(() => true))) return '';
  return `\nOpen this address to create the first admin. It works once:\n\n  ${api}/setup#${setupToken(adminKey)}\n`;
}

async function isNeeded(api: string, signal: AbortSignal): Promise<boolean> {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const request = get(`${api}/v1/setup`, { agent: false, timeout: timeoutMs, signal }, resolve);
    request.on('timeout', () => request.destroy()).on('error', reject);
  });
  return z.object({ needed: z.boolean() }).parse(await json(response)).needed;
}
