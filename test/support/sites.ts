import type { Client } from './client';

let count = 0;

/** A new domain, with a short way to give it rules. A text as the action is the target of a redirect. */
export async function newSite(client: Client, settings = {}) {
  const host = `site${++count}.example`;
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
