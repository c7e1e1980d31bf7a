import { type Responder, type Site, startSite, status } from '../jobs/site';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';

export const url = 'https://example.com/';

/** A platform and a receiver for one spec file. The webhooks of each test are deleted after it. */
export function webhookRig() {
  let made = 0;
  const rig = {} as { platform: Platform; client: Client; site: Site };

  beforeAll(async () => {
    rig.site = await startSite('127.0.0.1');
    rig.platform = await startPlatform({ WAYPOST_OUTBOUND_ALLOW: '127.0.0.1/32' });
    rig.client = rig.platform.client;
  });
  afterEach(async () => {
    const { items } = await rig.client.get('/v1/webhooks');
    await Promise.all(items.map(({ id }: any) => rig.client.expect(204, 'DELETE', `/v1/webhooks/${id}`)));
  });
  afterAll(async () => {
    rig.site.stop();
    await rig.platform.stop();
  });

  async function addHook(fields: object = {}, responder: Responder = status(204)) {
    const at = `/hook-${++made}`;
    const body = { url: rig.site.serve(at, responder), events: ['LinkCreated'], ...fields };
    const created = await rig.client.expect(201, 'POST', '/v1/webhooks', body);
    const path = `/v1/webhooks/${created.id}`;
    const log = async (query = ''): Promise<any[]> =>
      (await rig.client.get(`${path}/deliveries?limit=1000${query}`)).items;
    return {
      created,
      path,
      log,
      seen: () => rig.site.seen(at),
      ids: () => rig.site.seen(at).map((request) => request.headers['webhook-id']),
      bodies: () => rig.site.seen(at).map((request) => JSON.parse(request.body)),
      answer: (next: Responder) => rig.site.serve(at, next),
      post: (action: string, body?: object) => rig.client.expect(200, 'POST', `${path}/${action}`, body),
      shows: (view: object) => eventually(async () => expect(await rig.client.get(path)).toMatchObject(view)),
      /** Waits until the log holds just these states, newest first. */
      reaches: (states: string[], ms?: number) =>
        eventually(async () => {
          const items = await log();
          expect(items.map((item) => item.state)).toEqual(states);
          return items;
        }, ms),
    };
  }

  async function addLinks(count: number): Promise<void> {
    const { status } = await rig.client.api('POST', '/v1/links/bulk', { links: Array(count).fill({ url }) });
    expect([200, 202]).toContain(status);
  }

  return Object.assign(rig, { addHook, addLinks });
}

export const delivered = (count: number): string[] => Array(count).fill('delivered');
export const never: Responder = () => undefined;
