import { type Responder, type Site, startSite, status } from '../jobs/site';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform, useWorkerPlatform } from '../support/shared-platform';

export const url = 'https://example.com/';

/**
 * A platform and a receiver for one spec file. The webhooks of each test are deleted after it. The platform is the Jest
 * worker's, unless the file asks for its own.
 */
export function useWebhookFixture({ ownPlatform = false } = {}) {
  let made = 0;
  const fixture = {} as { platform: Platform; client: Client; site: Site };

  const use = (platform: Platform) => Object.assign(fixture, { platform, client: platform.client });
  if (ownPlatform) sharePlatform(use, { WAYPOST_OUTBOUND_ALLOW: '127.0.0.1/32' });
  else useWorkerPlatform(use);
  beforeAll(async () => (fixture.site = await startSite('127.0.0.1')));
  afterEach(async () => {
    const { items } = await fixture.client.get('/v1/webhooks');
    await Promise.all(items.map(({ id }: any) => fixture.client.expect(204, 'DELETE', `/v1/webhooks/${id}`)));
  });
  afterAll(() => fixture.site.stop());

  async function addHook(fields: object = {}, responder: Responder = status(204)) {
    const at = `/hook-${++made}`;
    const body = { url: fixture.site.serve(at, responder), events: ['LinkCreated'], ...fields };
    const created = await fixture.client.expect(201, 'POST', '/v1/webhooks', body);
    const path = `/v1/webhooks/${created.id}`;
    const log = async (query = ''): Promise<any[]> =>
      (await fixture.client.get(`${path}/deliveries?limit=1000${query}`)).items;
    return {
      created,
      path,
      log,
      seen: () => fixture.site.seen(at),
      ids: () => fixture.site.seen(at).map((request) => request.headers['webhook-id']),
      bodies: () => fixture.site.seen(at).map((request) => JSON.parse(request.body)),
      answer: (next: Responder) => fixture.site.serve(at, next),
      post: (action: string, body?: object) => fixture.client.expect(200, 'POST', `${path}/${action}`, body),
      expectView: (view: object) => eventually(async () => expect(await fixture.client.get(path)).toMatchObject(view)),
      /** Waits until the log holds just these states, newest first. */
      expectStates: (states: string[], ms?: number) =>
        eventually(async () => {
          const items = await log();
          expect(items.map((item) => item.state)).toEqual(states);
          return items;
        }, ms),
    };
  }

  async function addLinks(count: number): Promise<void> {
    await fixture.client.expect(200, 'POST', '/v1/links/bulk', { links: Array(count).fill({ url }) });
  }

  return Object.assign(fixture, { addHook, addLinks });
}

export const delivered = (count: number): string[] => Array(count).fill('delivered');
export const never: Responder = () => undefined;
