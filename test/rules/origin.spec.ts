import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { get, request as httpRequest, type RequestListener } from 'node:http';
import { buffer, text } from 'node:stream/consumers';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { useWorkerPlatform } from '../support/shared-platform';
import { startSite } from '../support/site-server';
import { newSite } from '../support/sites';

let client: Client;
const servers: Awaited<ReturnType<typeof startSite>>[] = [];
useWorkerPlatform((platform) => ({ client } = platform));
afterAll(() => Promise.all(servers.map((server) => server.stop())));

async function behind(listener: RequestListener, settings = {}, folder = '') {
  const server = await startSite(listener);
  servers.push(server);
  const site = await newSite(client, { origin: server.url + folder, ...settings });
  return Object.assign(site, { origin: server.url });
}

const echo: RequestListener = ({ method, url, headers }, response) => {
  response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify({ method, url, headers }));
};

it.each(['POST', 'PUT', 'PATCH', 'DELETE'])('carries the body of a %s both ways through a rewrite', async (method) => {
  const site = await behind((request, response) => {
    void buffer(request).then((body) =>
      response.writeHead(201, { 'x-asked': `${request.method} ${request.url}` }).end(body),
    );
  });
  await site.rule('/upload', { type: 'rewrite', to: '/plugin/upload.php' });
  await eventually(async () => expect((await site.visit('/upload')).headers['x-asked']).toMatch(/plugin/));
  const body = randomBytes(3_000_000);
  for (const headers of [
    {},
    { 'transfer-encoding': 'chunked', connection: 'transfer-encoding' },
    { expect: '100-continue' },
  ]) {
    const answer = await site.visit('/upload/?a=%7e', headers, method, body);
    expect([answer.status, answer.headers['x-asked'], answer.body.equals(body)]).toEqual([
      201,
      `${method} /plugin/upload.php?a=%7e`,
      true,
    ]);
  }
});

it('passes ranges, cookies and odd paths as they are, and replaces forged forwarding headers', async () => {
  const site = await behind(echo);
  const { json } = await site.visit('//a/./b%2Fc?x', {
    range: 'bytes=0-1',
    cookie: 'a=1; waypost_session=secret; b=2',
    'x-forwarded-for': '192.0.2.66',
    x_forwarded_host: 'forged.example',
    forwarded: 'for=192.0.2.66',
    connection: 'x-private',
    'x-private': '1',
  });
  expect(json).toMatchObject({
    url: '//a/./b%2Fc?x',
    headers: {
      host: new URL(site.origin).host,
      range: 'bytes=0-1',
      cookie: 'a=1; b=2',
      'x-forwarded-for': '127.0.0.1',
      'x-forwarded-host': site.host,
      'x-forwarded-proto': 'http',
    },
  });
  expect(JSON.stringify(json)).not.toMatch(/192\.0\.2\.66|forged|x-private/);
  expect((await (await behind(echo, { preserveHost: true }, '/blog/')).visit('/a')).json).toMatchObject({
    url: '/blog/a',
    headers: { host: expect.stringMatching(/^site/) },
  });
});

it("passes the origin's answer on, with its own address replaced in a redirect", async () => {
  const site = await behind(({ url, headers }, response) => {
    if (url === '/part')
      response.writeHead(206, { 'content-range': 'bytes 0-1/9', 'set-cookie': ['a=1', 'b=2'] }).end('ab');
    else if (url === '/tls') response.writeHead(301, { location: `https://${headers.host}/tls` }).end();
    else response.writeHead(301, { location: `http://${headers.host}${url === '/own' ? '' : '0'}/there` }).end();
  });
  expect(await site.visit('/part')).toMatchObject({
    status: 206,
    text: 'ab',
    headers: { 'content-range': 'bytes 0-1/9', 'set-cookie': ['a=1', 'b=2'] },
  });
  await site.expectVisit('/own', 301, `http://${site.host}/there`);
  await site.expectVisit('/tls', 301, `https://${site.host}/tls`);
  await site.expectVisit('/other', 301, `${site.origin}0/there`);
});

it('streams, and lets go of the origin when the visitor leaves', async () => {
  let closed = false;
  const site = await behind((_request, response) => {
    response.write('first');
    const ticks = setInterval(() => response.write('.'), 200);
    response.on('close', () => ((closed = true), clearInterval(ticks)));
  });
  const visit = get({ host: '127.0.0.1', port: client.target.visitorPort, headers: { host: site.host }, agent: false });
  const [response] = await once(visit, 'response');
  expect(String((await once(response, 'data'))[0])).toMatch(/^first/);
  response.on('error', () => undefined).destroy();
  await eventually(() => expect(closed).toBe(true));
});

it('answers 502 or 504 when the origin fails, and never passes a cut-off body for a whole one', async () => {
  const site = await behind(({ url, socket }, response) => {
    if (url === '/reset') socket.destroy();
    if (url === '/garbage') socket.end('not HTTP\r\n\r\n');
    if (url === '/cut') response.write('half', () => socket.destroy());
  });
  const statuses = await Promise.all(
    ['/reset', '/garbage', '/silent'].map(async (path) => (await site.visit(path)).status),
  );
  expect(statuses).toEqual([502, 502, 504]);
  await expect(site.visit('/cut')).rejects.toThrow();
  await servers.pop()!.stop();
  expect((await site.visit('/down', {}, 'POST', 'body')).status).toBe(502);
});

it('asks again when the origin drops a kept connection just as it is used', async () => {
  const used = new WeakSet();
  const site = await behind(({ socket }, response) =>
    used.has(socket) ? socket.destroy() : (used.add(socket), response.end('ok')),
  );
  for (let visit = 0; visit < 3; visit++) expect((await site.visit('/')).text).toBe('ok');
});

it('gives the origin its whole time on a kept connection, however short the keep-alive that it announced', async () => {
  const site = await behind(({ url }, response) => {
    // Node then keeps the idle connection for one second.
    response.setHeader('connection', 'keep-alive').setHeader('keep-alive', 'timeout=2');
    setTimeout(() => response.end(), url === '/slow' ? 1100 : 0);
  });
  await site.expectVisit('/quick', 200);
  expect((await site.visit('/slow')).status).toBe(200);
});

it("with siteFirst, gives links and bottom rules only the site's 404s, and records the rest as misses", async () => {
  const site = await behind(
    ({ url }, response) => response.writeHead(/^\/(about|real)/.test(url!) ? 200 : 404).end(`site ${url}`),
    { siteFirst: true },
  );
  const links = [
    await site.link({ key: 'about', url: 'example.com' }),
    await site.link({ key: 'promo', url: 'example.com' }),
  ];
  await site.rule('/alias', { type: 'rewrite', to: '/real' });
  await eventually(async () => expect((await site.visit('/alias')).text).toBe('site /real'));
  expect([(await site.visit('/about')).text, (await site.visit('/promo')).status]).toEqual(['site /about', 302]);
  expect(await site.visit('/nothing')).toMatchObject({ status: 404, text: 'site /nothing' });
  await eventually(async () => {
    expect(await Promise.all(links.map(async ({ id }) => (await client.get(`/v1/links/${id}`)).clicks))).toEqual([
      0, 1,
    ]);
    const misses = (await client.get(`/v1/misses?domain=${site.host}`)).items.map((miss: any) => miss.path);
    expect(misses.filter((path: string) => path !== '/alias')).toEqual(['/nothing']);
  });
});

it('with siteFirst, leaves the site its form posts, and a link its own', async () => {
  const site = await behind(
    (request, response) => {
      void text(request).then((body) =>
        response.writeHead(request.url === '/contact' ? 200 : 404).end(`${request.method} ${body}`),
      );
    },
    { siteFirst: true },
  );
  await site.link({ key: 'contact', url: 'example.com' });
  await site.link({ key: 'locked', url: 'example.com', password: 'word' });
  expect((await site.visit('/contact', {}, 'POST', 'name=Ada')).text).toBe('POST name=Ada');
  expect((await site.visit('/locked', {}, 'POST', 'password=word')).status).toBe(303);
});

it('refuses an origin that is plainly Waypost, and stops a request that comes back by another way', async () => {
  const port = client.target.visitorPort;
  for (const origin of [`http://127.0.0.1:${port}`, `http://localhost:${port}/x`, 'https://self.example']) {
    expect(await client.expect(422, 'POST', '/v1/domains', { host: 'self.example', origin })).toMatchObject({
      code: 'redirect-loop',
      field: 'origin',
    });
  }
  let rounds = 0;
  const site = await behind(
    (request, response) => {
      rounds++;
      const back = httpRequest({ host: '127.0.0.1', port, headers: request.headers }, (answer) => {
        void text(answer).then((body) => response.writeHead(answer.statusCode!).end(body));
      });
      back.end();
    },
    { preserveHost: true },
  );
  expect([await site.visit('/'), rounds]).toMatchObject([
    { status: 502, text: expect.stringContaining('leads back to Waypost') },
    1,
  ]);
});
