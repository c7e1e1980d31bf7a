import { randomInt } from 'node:crypto';
import type { Client } from './client';

/** A client on a new domain of its own. Its `rule` adds a rule, where a string as the action means a redirect there. */
export async function newSite(client: Client, settings = {}) {
  const host = `site${randomInt(2 ** 40)}.example`;
  await client.expect(201, 'POST', '/v1/domains', { host, ...settings });
  const rule = (pattern: string, action: string | object, more = {}, status = 201) =>
    client.expect(status, 'POST', '/v1/rules', {
      domain: host,
      syntax: 'path',
      pattern,
      action: typeof action === 'string' ? { type: 'redirect', to: action } : action,
      ...more,
    });
  return Object.assign(client.on(host), { host, rule });
}
