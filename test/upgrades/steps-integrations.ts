import { status } from '../jobs/site';
import { eventually } from '../support/eventually';
import { hosts, type Scenario, url } from './scenario';

export async function addAccess(s: Scenario): Promise<void> {
  const [kept, revoked] = [
    await s.send('POST', 'api-keys', { name: 'Deploys', role: 'viewer', domains: [hosts.shop] }),
    await s.send('POST', 'api-keys', { name: 'Revoked', role: 'admin' }),
  ];
  await s.send('PATCH', `api-keys/${kept.id}`, { role: 'author' });
  await s.send('DELETE', `api-keys/${revoked.id}`);
  const person = (name: string, role: string) =>
    s.send('POST', 'people', { name, role, password: 'the first password' });
  await person('Ada', 'admin');
  const { id } = await person('Bo', 'viewer');
  await s.send('PATCH', `people/${id}`, { name: 'Bodil', role: 'editor', password: 'the second password' });
  await s.send('DELETE', `people/${(await person('Cy', 'author')).id}`);

  s.read('api-keys', 'people', 'setup');
  s.reads.push(...[kept, revoked].map(({ secret }) => ({ path: '/v1/me', key: secret })));
  for (const password of ['the first password', 'the second password']) {
    const body = { name: 'Bodil', password };
    s.actions.push({ method: 'POST', path: '/v1/session', body, headers: { 'x-requested-with': 'test' } });
  }
}

/** Runs last, because the paused webhook that it leaves would queue a delivery for every later link. */
export async function addWebhooks(s: Scenario) {
  const fields = { url: s.site.serve('/hook', status(204)), events: ['LinkCreated'] };
  await s.send('DELETE', `webhooks/${(await s.send('POST', 'webhooks', fields)).id}`);
  const { id } = await s.send('POST', 'webhooks', fields);
  const path = `webhooks/${id}`;
  await s.send('PATCH', path, { description: 'Changed' });
  const { secret } = await s.send('POST', `${path}/rotate-secret`, { overlapSeconds: 0 });
  await s.send('POST', `${path}/pause`);
  await s.send('POST', `${path}/resume`);
  const until = (state: string) =>
    eventually(async () => (await s.send('GET', `${path}/deliveries?state=${state}`)).items[0].id, 60_000);
  await s.link('delivered');
  await until('delivered');
  await s.send('POST', `${path}/pause`);
  await s.link('owed');
  await until('pending');
  s.read('webhooks', `${path}/deliveries`);
  return { id, secret, owed: ['owed'] };
}

export async function addProviderAndYourls(s: Scenario): Promise<void> {
  const endpoint = s.site.serve('/shorten', (response) =>
    response.writeHead(200, { 'content-type': 'application/json' }).end('{"link": "https://short.example/given"}'),
  );
  const domain = 'provided.example';
  await s.send('POST', 'domains', { host: domain, provider: { type: 'bitly', token: 'a-made-up-token', endpoint } });
  await s.send('POST', 'shortlinks', { domain, url });
  s.actions.push({ method: 'POST', path: '/v1/shortlinks', body: { domain, url }, only: ['shortUrl', 'source'] });

  const { secret } = await s.send('POST', 'api-keys', { name: 'Blog', role: 'author', kind: 'yourls' });
  s.reads.push({ path: `/yourls-api.php?signature=${secret}&action=expand&shorturl=plain&format=json` });
}
