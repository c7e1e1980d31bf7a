import { createClient } from '@waypost/client';
import { setupToken } from '@waypost/passwords';
import type { Settings } from '@waypost/settings';
import { httpFetch } from '../api/http-fetch';
import { localOrigin } from './addresses';

const timeoutMs = 5000;

/** Returns the instructions for creating the first admin, or an empty string if a person exists already. */
export async function setupInstructions(settings: Settings, adminKey: string, signal: AbortSignal): Promise<string> {
  const api = localOrigin(settings, settings.WAYPOST_API_PORT);
  const client = createClient({ baseUrl: api, retries: 0, fetch: httpFetch(timeoutMs) });
  // The address is harmless once it has been used, so it is also shown when the check fails.
  const { needed } = await client.getSetup({ signal }).catch(() => ({ needed: true }));
  if (!needed) return '';
  return `\nOpen this address to create the first admin. It works once:\n\n  ${api}/setup#${setupToken(adminKey)}\n`;
}
