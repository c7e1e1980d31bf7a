import 'reflect-metadata';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { Outbound, outboundLimits, type OutboundRequest } from '@waypost/outbound';
import { readSettings } from '@waypost/settings';
import { eventually } from '../support/eventually';
import { type Site, startSite, status, titled } from './site';

let site: Site;
let forbidden: Site;
let outbound: Outbound;
const resolve = jest.fn<Promise<string[]>, [string]>();

beforeEach(async () => {
  [site, forbidden] = [await startSite('127.0.0.1'), await startSite('127.0.0.2')];
  resolve.mockReset().mockRejectedValue(new Error('no such name'));
  outbound = new Outbound(readSettings({ WAYPOST_OUTBOUND_ALLOW: '127.0.0.1/32' }).WAYPOST_OUTBOUND_ALLOW, resolve);
});
afterEach(async () => {
  await outbound.onApplicationShutdown();
  site.stop();
  forbidden.stop();
});

const expectFailure = (failure: string, url: string, rest: Partial<OutboundRequest> = {}) =>
  expect(outbound.request({ url, ...rest })).rejects.toMatchObject({ failure });

describe('the guard', () => {
  it.each(['127.0.0.2', '2130706434', '0x7f.2', '[::ffff:127.0.0.2]', 'inside.test'])(
    'never connects to %s, asked directly or through a redirect',
    async (host) => {
      resolve.mockResolvedValue(['127.0.0.2']);
      for (const scheme of ['http', 'https']) {
        const location = `${scheme}://${host}:${forbidden.port}/`;
        await expectFailure('address-refused', location);
        await expectFailure('address-refused', site.serve('/hop', status(302, { location })), { redirects: 1 });
      }
      expect(forbidden.connections()).toBe(0);
    },
  );

  it('connects to the address that it checked, and checks a name again for each connection', async () => {
    resolve.mockResolvedValueOnce(['127.0.0.1']).mockResolvedValue(['127.0.0.2']);
    site.serve('/', status(204, { connection: 'close' }));
    const url = `http://fickle.test:${site.port}/`;
    expect((await outbound.request({ url })).status).toBe(204);
    expect(site.seen('/')[0]!.headers.host).toBe(`fickle.test:${site.port}`);
    await expectFailure('address-refused', url);
  });

  it('leaves out the forbidden addresses of a name that has both kinds', async () => {
    resolve.mockResolvedValue(['127.0.0.2', '127.0.0.1']);
    await expectFailure('connection', `http://both.test:${forbidden.port}/`);
    expect(forbidden.connections()).toBe(0);
  });

  it('follows no redirect to another scheme', async () => {
    await expectFailure('invalid-url', site.serve('/', status(302, { location: 'app:open' })), { redirects: 1 });
  });
});

it('posts a body with the credentials of the URL, and follows no redirect for it', async () => {
  const url = site.serve('/hook', status(307, { location: '/other' })).replace('//', '//me:p%40ss@');
  expect((await outbound.request({ url, method: 'POST', body: 'é', redirects: 5 })).status).toBe(307);
  expect(site.requests).toMatchObject([{ body: 'é', headers: { authorization: `Basic ${btoa('me:p@ss')}` } }]);
});

it("keeps the caller's headers from another origin", async () => {
  resolve.mockResolvedValue(['127.0.0.1']);
  site.serve('/same', status(302, { location: `http://other.test:${site.port}/other` }));
  const url = site.serve('/', status(301, { location: 'same' }));
  await outbound.request({ url, headers: { 'x-key': 'secret' }, redirects: 2 });
  expect(site.requests.map(({ headers }) => headers['x-key'])).toEqual(['secret', 'secret', undefined]);
});

it('follows a Location that holds raw UTF-8', async () => {
  site.serve('/%C3%A9', titled('there'));
  const url = site.serve('/', status(302, { location: Buffer.from('/é').toString('latin1') }));
  expect((await outbound.request({ url, redirects: 1 })).status).toBe(200);
});

it('stops after the given number of redirects', async () => {
  await expectFailure('too-many-redirects', site.serve('/', status(302, { location: '/' })), { redirects: 3 });
  expect(site.requests).toHaveLength(4);
});

it.each([
  ['identity', (bytes: Buffer) => bytes],
  ['gzip', gzipSync],
  ['br', brotliCompressSync],
])('bounds a body in %s encoding by its decoded size', async (encoding, encode) => {
  const bytes = encode(Buffer.alloc(1_000_000, 'a'));
  const url = site.serve('/', (response) => response.writeHead(200, { 'content-encoding': encoding }).end(bytes));
  expect(await outbound.request({ url, maxBytes: 3 })).toMatchObject({ body: Buffer.from('aaa') });
  const whole = await outbound.request({ url, maxBytes: 1_000_000 });
  expect(whole.body.length).toBe(1_000_000);
});

it('gives up on a name, an answer or a body that never comes', async () => {
  const bounds = { timeoutMs: 200, maxBytes: 100 };
  resolve.mockReturnValue(new Promise(() => undefined));
  await expectFailure('timeout', 'http://slow.test/', bounds);
  await expectFailure(
    'timeout',
    site.serve('/silent', () => undefined),
    bounds,
  );
  await expectFailure(
    'timeout',
    site.serve('/endless', (response) => response.write('a')),
    bounds,
  );
});

it('hangs up on a body that it does not want', async () => {
  const closed = jest.fn();
  await outbound.request({ url: site.serve('/', (response) => response.on('close', closed).write('a')) });
  await eventually(() => expect(closed).toHaveBeenCalled());
});

it('names what went wrong', async () => {
  await expectFailure('dns', 'http://unknown.test/');
  await expectFailure('tls', `https://127.0.0.1:${site.port}/`);
  await expectFailure(
    'connection',
    site.serve('/reset', (response) => response.destroy()),
  );
  await expectFailure(
    'bad-response',
    site.serve('/noise', (response) => response.socket!.end('noise\r\n\r\n')),
  );
  const corrupt = site.serve('/gzip', (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end('no'));
  await expectFailure('bad-response', corrupt, { maxBytes: 10 });
});

it('takes headers up to the stated size', async () => {
  // Only their names and values count, and the byte that reaches the limit is refused.
  const withHeaders = (bytes: number) =>
    site.serve(`/${bytes}`, ({ socket }) =>
      socket!.end(`HTTP/1.1 204 No Content\r\nx: ${'x'.repeat(bytes - 1)}\r\n\r\n`),
    );
  const max = outboundLimits.responseHeaderBytes;
  expect(await outbound.request({ url: withHeaders(max - 1) })).toMatchObject({ status: 204 });
  await expectFailure('bad-response', withHeaders(max));
});
