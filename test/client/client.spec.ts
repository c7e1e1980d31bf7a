import type { IncomingHttpHeaders } from 'node:http';
import { buffer, text } from 'node:stream/consumers';
import {
  ApiError,
  ConnectionError,
  createClient,
  type Fetch,
  UnexpectedResponseError,
  verifyWebhook,
  type WaypostClient,
  WebhookVerificationError,
} from '@waypost/client';
import { eventually, times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';
import { startSite } from '../support/site-server';
import { startProxy } from './proxy';

const url = 'https://example.com/';
let platform: Platform;
let proxy: Awaited<ReturnType<typeof startProxy>>;
/** Talks to the API through the proxy. */
let waypost: WaypostClient;
let direct: WaypostClient;

sharePlatform((started) => (platform = started), { WAYPOST_OUTBOUND_ALLOW: '127.0.0.1/32' });

beforeEach(async () => {
  const { apiPort, key: apiKey } = platform.client.target;
  proxy = await startProxy(apiPort);
  waypost = createClient({ baseUrl: proxy.url, apiKey });
  direct = createClient({ baseUrl: `http://127.0.0.1:${apiPort}`, apiKey });
});
afterEach(() => proxy.stop());

async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

async function storedLinksTo(destination: string) {
  const events = await collect(direct.listEvents({ type: ['LinkCreated'] }).items());
  return events.filter((event) => event.type === 'LinkCreated' && event.data.url === destination);
}

describe('a response that is lost', () => {
  it('leads to a retry, which creates no second link', async () => {
    proxy.responsesToDrop = 2;
    const link = await waypost.createLink({ url: `${url}once` });
    expect(proxy.requests).toHaveLength(3);
    expect(await storedLinksTo(`${url}once`)).toMatchObject([{ stream: `link-${link.id}` }]);
  });

  it('causes no false conflict for a custom key, a bulk request, a restore or a purge', async () => {
    proxy.responsesToDrop = 1;
    const { id, version } = await waypost.createLink({ url, key: 'custom' });
    proxy.responsesToDrop = 1;
    const { results } = await waypost.createLinks({ links: [{ url, key: 'bulk' }] });
    expect(results).toMatchObject([{ status: 201 }]);

    await direct.trashLink(id);
    proxy.responsesToDrop = 1;
    expect(await waypost.restoreLink(id, { ifMatch: version + 1 })).toMatchObject({ state: 'active' });
    await direct.trashLink(id);
    proxy.responsesToDrop = 1;
    expect(await waypost.purgeLink(id)).toEqual({ id });
    expect(proxy.requests).toHaveLength(8);
  });

  it('starts no second import', async () => {
    const before = await collect(direct.listImports().items());
    proxy.responsesToDrop = 1;
    await waypost.startImport(new Blob([`${url}imported\n`]));
    expect(proxy.requests).toHaveLength(2);
    expect(await collect(direct.listImports().items())).toHaveLength(before.length + 1);
  });

  it('is reported for a change whose repeat would be refused because it was stored', async () => {
    const { id, version } = await direct.createLink({ url });
    proxy.responsesToDrop = 1;
    await expect(waypost.updateLink(id, { title: 'New' }, { ifMatch: version })).rejects.toThrow(ConnectionError);
    expect(proxy.requests).toHaveLength(1);
    expect(await direct.getLink(id)).toMatchObject({ title: 'New' });
  });
});

it('pages through a list, and requests no page before it is needed', async () => {
  const links = await times(5, () => direct.createLink({ url, tags: ['paged'] }));
  await platform.client.untilLive();
  const listed = await collect(waypost.listLinks({ tag: ['paged'], limit: 2 }).items());
  expect(listed.map(({ id }) => id).sort()).toEqual(links.map(({ id }) => id).sort());
  expect(proxy.requests).toHaveLength(3);

  for await (const page of waypost.listLinks({ tag: ['paged'], limit: 2 }).pages()) if (page.next) break;
  expect(proxy.requests).toHaveLength(4);
});

it("keeps a user's text in a path as text", async () => {
  const tag = 'a/../b?c=%2F#ü';
  const { id } = await waypost.createLink({ url, tags: [tag] });
  await platform.client.untilLive();
  await waypost.deleteTag(tag);
  expect((await waypost.getLink(id)).tags).toEqual([]);
});

it('shows by its status that a change is stored but not live', async () => {
  await platform.kill('projector');
  try {
    const { data, status, headers } = await waypost.createLink({ url }).withResponse();
    expect([status, headers.etag]).toEqual([202, `"${data.version}"`]);
    expect(await waypost.trashLink(data.id).withResponse()).toMatchObject({ status: 202, data: undefined });
  } finally {
    await platform.start('projector');
  }
});

describe('errors', () => {
  it("carry the API's problem, which is not retried", async () => {
    await direct.createLink({ url, key: 'taken' });
    const error = await waypost.createLink({ url, key: 'taken' }).catch((thrown: unknown) => thrown);
    expect(error).toBeInstanceOf(ApiError);
    expect(error).toMatchObject({ status: 409, code: 'key-taken', problem: { suggestion: 'taken-2' } });
    expect(proxy.requests).toHaveLength(1);
  });

  it('report a stale version', async () => {
    const { id, version } = await waypost.createLink({ url });
    await waypost.updateLink(id, { title: 'First' }, { ifMatch: version });
    await expect(waypost.trashLink(id, { ifMatch: version })).rejects.toMatchObject({ code: 'version-conflict' });
  });

  it("tell the visitors' port from the API", async () => {
    const baseUrl = `http://127.0.0.1:${platform.client.target.visitorPort}`;
    await expect(createClient({ baseUrl }).getMe()).rejects.toThrow(UnexpectedResponseError);
  });

  it('report a redirect, and do not follow it', async () => {
    const site = await startSite((_, response) => response.writeHead(307, { location: `${proxy.url}/v1/me` }).end());
    try {
      const client = createClient({ baseUrl: site.url, apiKey: 'secret' });
      await expect(client.getMe()).rejects.toMatchObject({ name: 'UnexpectedResponseError', status: 307 });
      await expect(client.startImport(new Blob(['a']).stream())).rejects.toThrow(ConnectionError);
      expect(proxy.requests).toEqual([]);
    } finally {
      await site.stop();
    }
  });
});

it('signs in and makes a change with the session cookie', async () => {
  const person = { name: 'Ada', password: 'a long enough password' };
  await direct.createPerson({ ...person, role: 'editor' });
  const { headers } = await createClient({ baseUrl: proxy.url }).signIn(person).withResponse();
  // A browser would send the cookie by itself.
  const session = createClient({ baseUrl: proxy.url, headers: { cookie: headers['set-cookie']!.split(';')[0]! } });
  expect(await session.createLink({ url })).toMatchObject({ author: 'Ada' });
});

describe('files', () => {
  it('are streamed up and down', async () => {
    const { id } = await waypost.startImport(new Blob([`key,url\nstreamed,${url}streamed\n`]).stream());
    await eventually(async () => expect(await waypost.getImport(id)).toMatchObject({ state: 'done', created: 1 }));
    await platform.client.untilLive();
    expect(await text(await waypost.exportLinks({ format: 'csv' }))).toContain(`${url}streamed`);
  });

  it('get the reason for a refusal that comes before the upload has ended', async () => {
    const unfinished = new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from(url)) });
    await expect(direct.startImport(unfinished, { domain: 'unknown.test' })).rejects.toThrow(ApiError);
  });
});

it('verifies a real webhook, and refuses one that was altered', async () => {
  const received: { body: Buffer; headers: IncomingHttpHeaders }[] = [];
  const site = await startSite((request, response) => {
    void buffer(request).then((body) => {
      received.push({ body, headers: request.headers });
      response.end();
    });
  });
  try {
    const { id, secret } = await waypost.createWebhook({ url: site.url, events: ['LinkCreated', 'clicks'] });
    await waypost.createLink({ url: `${url}hooked`, key: 'hooked' });
    await platform.client.untilLive();
    await platform.client.visit('/hooked');
    await eventually(() => expect(received).toHaveLength(2));
    expect(received.map(({ body, headers }) => verifyWebhook(secret!, body, headers))).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ type: 'LinkCreated', data: expect.objectContaining({ key: 'hooked' }) }),
        expect.objectContaining({ data: { clicks: [expect.objectContaining({ destination: `${url}hooked` })] } }),
      ]),
    );

    const { body, headers } = received[0]!;
    const altered = body.toString().replace('example.com', 'example.org');
    expect(() => verifyWebhook(secret!, altered, headers)).toThrow(WebhookVerificationError);
    const other = await waypost.rotateWebhookSecret(id, {});
    expect(() => verifyWebhook(other.secret!, body, headers)).toThrow(WebhookVerificationError);
    await waypost.deleteWebhook(id);
  } finally {
    await site.stop();
  }
});

describe('the live stream', () => {
  /** Returns a function that clicks a new link, and waits until that click is stored. */
  async function newLink() {
    const { id, key } = await direct.createLink({ url });
    await platform.client.untilLive();
    const stored = async () => (await direct.listClicks({ linkId: id, sort: 'oldest' })).items;
    const click = async () => {
      const before = (await stored()).length;
      await platform.client.visit(`/${key}`);
      await eventually(async () => expect(await stored()).toHaveLength(before + 1));
    };
    return { id, click, stored };
  }

  it('loses and repeats no click across breaks, even before its first click', async () => {
    const link = await newLink();
    await link.click();
    const events: string[] = [];
    let bytesRead = 0;
    const countingFetch: Fetch = async (address, init) => {
      const { status, headers, body } = await fetch(address, init);
      const counter = new TransformStream<Uint8Array, Uint8Array>({
        transform(chunk, controller) {
          bytesRead += chunk.length;
          controller.enqueue(chunk);
        },
      });
      return { status, headers, body: body!.pipeThrough(counter) };
    };
    const stream = waypost.streamClicks(
      { linkId: link.id },
      { fetch: countingFetch, onOpen: () => events.push('open'), onError: () => events.push('error') },
    );
    const clickDuringBreak = async () => {
      proxy.isDown = true;
      proxy.cutConnections();
      await link.click();
      proxy.isDown = false;
    };

    const first = stream.next();
    // The first heartbeat tells the client where the stream starts.
    await eventually(() => expect(bytesRead).toBeGreaterThan(0));
    await clickDuringBreak();
    const received = [(await first).value];
    await clickDuringBreak();
    received.push((await stream.next()).value);
    await link.click();
    received.push((await stream.next()).value);

    expect(received).toEqual((await link.stored()).slice(1));
    expect(events.join()).toMatch(/^open(,error)+,open(,error)+,open$/);
    await stream.return();
    await eventually(() => expect(proxy.openCount()).toBe(0));
  });

  it('ends with the reason of its signal', async () => {
    const controller = new AbortController();
    const reason = new Error('Enough');
    const stream = waypost.streamClicks({}, { signal: controller.signal, onOpen: () => controller.abort(reason) });
    await expect(stream.next()).rejects.toBe(reason);
    await eventually(() => expect(proxy.openCount()).toBe(0));
  });

  it('fails once its key has been revoked', async () => {
    const { id, secret } = await direct.createApiKey({ name: 'reader', role: 'viewer' });
    const reader = createClient({ baseUrl: proxy.url, apiKey: secret! });
    const onOpen = () => void direct.revokeApiKey(id).then(proxy.cutConnections);
    await expect(collect(reader.streamClicks({}, { onOpen }))).rejects.toMatchObject({ code: 'unauthenticated' });
  });
});
