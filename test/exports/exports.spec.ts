import { once } from 'node:events';
import { connect } from 'node:net';
import pg from 'pg';
import { addKey } from '../access/callers';
import type { Answer, Client } from '../support/client';
import { eventually } from '../support/eventually';
import { send } from '../support/http';
import { importFile } from '../support/imports';
import type { Platform } from '../support/platform';
import { useWorkerPlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';
import { nginxProgram, startNginx } from './nginx';
import { samplePaths, sampleSite } from './sample-site';

let platform: Platform;
let client: Client;
useWorkerPlatform((started) => ({ client } = platform = started));

const url = 'https://example.com/';

async function download(format: string, host: string): Promise<string> {
  const { status, text } = await client.api('GET', `/v1/exports?format=${format}&domain=${host}`);
  expect(status).toBe(200);
  return text;
}

describe('CSV and JSON', () => {
  it('hold every field, oldest first, with formulas as text', async () => {
    const site = await newSite(client);
    const fields = { key: '007', url: `${url}?a=1,2`, title: '=1+1', tags: ['x y', 'z'], notes: '\'a "b"\nc' };
    const first = await site.link({ ...fields, password: 'open sesame', maxClicks: 5 });
    const second = await site.link({ key: '-x', url });

    expect((await download('csv', site.host)).split('\r\n')).toEqual([
      'domain,key,aliases,url,title,tags,notes,clicks,createdAt,state,redirectStatus,forwardQuery,forwardPath,' +
        'disabled,activeFrom,expiresAt,maxClicks,fallbackUrl,targets,split,hasPassword',
      `${site.host},007,,"${url}?a=1,2",'=1+1,"[""x y"",""z""]","''a ""b""\nc",0,${first.createdAt},active,302,true,false,false,,,5,,,,true`,
      `${site.host},'-x,,${url},,,,0,${second.createdAt},active,302,true,false,false,,,,,,,false`,
      '',
    ]);
    const json = await download('json', site.host);
    expect(JSON.parse(json)).toMatchObject({ waypost: 1, links: [{ ...fields, hasPassword: true }, { key: '-x' }] });
    expect(json.trim().split('\n')).toHaveLength(4);
  });

  it("stay within the caller's scope", async () => {
    const [own, other] = [await newSite(client), await newSite(client)];
    expect(JSON.parse(await download('json', own.host))).toEqual({ waypost: 1, links: [] });
    await Promise.all([own.link({ url, key: 'own' }), other.link({ url })]);
    const limited = client.as((await addKey(client, 'viewer', [own.host])).secret);

    expect((await limited.get('/v1/exports?format=json')).links).toMatchObject([{ key: 'own' }]);
    await limited.expect(403, 'GET', `/v1/exports?domain=${other.host}`);
    await limited.expect(403, 'GET', '/v1/exports?format=nginx');
  });

  it.each([
    ['format=xml', 'format'],
    ['domain=unknown.example', 'domain'],
  ])('refuse %s', async (query, field) => {
    expect(await client.expect(422, 'GET', `/v1/exports?${query}`)).toMatchObject({ field });
  });

  it('hold each link once over several pages', async () => {
    const site = await newSite(client);
    const keys = Array.from({ length: 1100 }, (_, index) => `k${index}`);
    for (const some of [keys.slice(0, 1000), keys.slice(1000)]) {
      await client.expect(200, 'POST', '/v1/links/bulk', {
        links: some.map((key) => ({ key, url, domain: site.host })),
      });
    }
    const { links } = await client.get(`/v1/exports?format=json&domain=${site.host}`);
    expect(links.map((link: any) => link.key).sort()).toEqual(keys.sort());
  });
});

describe('a domain of awkward links and rules', () => {
  let site: Awaited<ReturnType<typeof sampleSite>>;
  let guarded: Awaited<ReturnType<typeof newSite>>;
  beforeAll(async () => {
    [site, guarded] = await Promise.all([sampleSite(client), newSite(client, { notFoundUrl: `${url}lost` })]);
    await Promise.all([
      guarded.link({ key: 'locked', url: `${url}hidden`, password: 'open sesame', forwardPath: true }),
      guarded.link({ key: 'limited', url: `${url}hidden`, maxClicks: 3 }),
      guarded.link({ key: 'ending', url: `${url}hidden`, expiresAt: '2999-01-01T00:00:00Z' }),
      guarded.link({ key: 'huge', url: url + 'x'.repeat(9000) }),
      guarded.rule('/a\nreturn 200;\\', '/b', { disabled: true }),
    ]);
  });

  it.each(['csv', 'json'])('comes back unchanged from its %s', async (format) => {
    const copy = await newSite(client);
    const report = await importFile(copy, await download(format, site.host));
    expect(report).toMatchObject({ state: 'done', problems: [] });
    const linksOf = async (host: string) => JSON.parse((await download('json', host)).replaceAll(host, 'host')).links;
    const original = await linksOf(site.host);
    expect(await linksOf(copy.host)).toEqual(original);
    expect(original).toHaveLength(20);
  });

  it.each(['redirects', 'nginx', 'htaccess'])('%s opens no guarded link, and names what it lacks', async (format) => {
    const file = await download(format, guarded.host);
    expect(file).not.toContain('hidden');
    expect(file.split('\n')).toEqual(
      expect.arrayContaining([
        '# The link /locked differs: it answers 404, because a password cannot be carried.',
        '# The link /limited differs: it answers 404, because a click limit cannot be carried.',
        '# The link /ending differs: it answers 404, because an expiry cannot be carried.',
        '# The rule /a%0Areturn 200;\\ is left out: it is disabled.',
      ]),
    );
  });

  it('writes _redirects in the order tried', async () => {
    const lines = (await download('redirects', site.host)).split('\n');
    const wanted = [
      `/shadowed ${url}rule 301!`,
      `/gr%C3%B6%C3%9Fe/%E6%97%A5%E6%9C%AC ${url}gr%C3%B6%C3%9Fe 302!`,
      '/trashed /404.html 410!',
      `/docs/api/* ${url}api/:splat 302!`,
      `/docs/* ${url}docs/:splat?v=1#top 302!`,
      '/old/* /new/:splat 301!',
      `/swap/:a/:b ${url}:b/:a#:a 303!`,
      '# The rule /slash is left out: it would match its own target, and only Waypost skips a rule that does.',
      '/shop id=:id kind=a%20b /item/:id 301!',
      '# The rule tail/(.*) is left out: _redirects has no regexes.',
    ];
    expect(lines.filter((line) => wanted.includes(line))).toEqual(wanted);
    expect(lines.find((line) => line.startsWith('/signs'))).toContain('/%3Aname?');
  });

  it("escapes what Apache would expand, and keeps a visitor's query before the fragment", async () => {
    const file = await download('htaccess', site.host);
    expect(file).toContain(String.raw`RewriteRule ^a\.b\+c/?$ ${url}dots [NC,R=307,NE,QSD,L]`);
    expect(file).toContain(String.raw`${url}\$uri/\$1/\%25/`);
    expect(file).toContain('?q=\\$\\{x}');
    expect(file).toContain('\nRewriteRule ^old/first/?$ /first [R=301,NE,QSA,L]');
    expect(file).not.toContain('RewriteRule ^slash');
    expect(file).toContain(`RewriteRule ^part/?$ ${url}page?%{QUERY_STRING}#part [NC,R=301,NE,L]`);
    expect(await download('htaccess', guarded.host)).toContain(
      '# The link /huge is left out: its line would be longer',
    );
  });

  const canRun = nginxProgram !== undefined || process.env.WAYPOST_TEST_REQUIRE_NGINX === '1';
  if (!canRun) process.stderr.write('SKIPPED: nginx is not installed, so its export is not served.\n');

  (canRun ? describe : describe.skip)('served by nginx', () => {
    let nginx: Awaited<ReturnType<typeof startNginx>> | undefined;
    beforeAll(async () => {
      const [sample, closed] = [await download('nginx', site.host), await download('nginx', guarded.host)];
      nginx = await startNginx({ [site.host]: sample, [guarded.host]: closed });
    });
    afterAll(() => nginx?.stop());

    const ask = (host: string, path: string) => send(nginx!.port, 'GET', path, { host });
    // nginx makes a relative location absolute, and hands what nothing answers to its site.
    const summary = ({ status, headers }: Answer) =>
      `${status === 418 ? 404 : status} ${headers.location?.replace(/^http:\/\/site\d+\.example:\d+/, '') ?? ''}`;

    it('answers as Waypost does', async () => {
      const [own, theirs]: [Record<string, string>, Record<string, string>] = [{}, {}];
      for (const path of [...samplePaths, '/soon', '/?a=1&p=12&b=2', '/?p=12&b=2']) {
        own[path] = summary(await site.visit(path));
        theirs[path] = summary(await ask(site.host, path));
      }
      expect(theirs).toEqual(own);
      expect([own['/AB'], own['/ab']]).toEqual([`302 ${url}AB`, `302 ${url}aB`]);
      expect(own['/docs/a%20b/c?x=1']).toBe(`302 ${url}docs/a%20b/c?v=1&x=1#top`);
    });

    it("keeps guarded links closed, and a path within its destination's folder", async () => {
      for (const path of ['/locked', '/locked/more', '/limited', '/ending']) {
        expect([path, (await ask(guarded.host, path)).status]).toEqual([path, 404]);
      }
      expect(summary(await ask(guarded.host, '/other'))).toBe(`302 ${url}lost`);
      expect(summary(await ask(site.host, '/docs/a/%2e%2e/%2e%2e/x'))).toBe('404 ');
    });
  });
});

describe('a failure', () => {
  it.each(['1.1', '1.0'])('halfway breaks off an HTTP/%s answer', async (version) => {
    const database = new pg.Client(platform.databaseUrl);
    await database.connect();
    await database.query('begin; alter table link_clicks rename column bots to away');
    try {
      const socket = connect(client.target.apiPort, '127.0.0.1');
      await once(socket, 'connect');
      socket.write(`GET /v1/exports HTTP/${version}\r\nHost: x\r\nAuthorization: Bearer ${client.target.key}\r\n\r\n`);
      let answer = '';
      const closed = once(
        socket.on('data', (piece) => (answer += String(piece))),
        'close',
      );
      const ending = closed.then(
        () => (/chunked/i.test(answer) && !answer.endsWith('0\r\n\r\n') ? 'no last chunk' : answer),
        (error: unknown) => (error as NodeJS.ErrnoException).code,
      );
      // The lock is held until the first part has been read, because Node reports a reset that arrives together with
      // data as a normal end.
      await eventually(() => expect(answer).toContain('hasPassword'));
      await database.query('commit');
      expect(await ending).toBe(version === '1.1' ? 'no last chunk' : 'ECONNRESET');
    } finally {
      await database.query('commit; alter table link_clicks rename column away to bots').finally(() => database.end());
    }
  });

  it('of the projector gives 503, not a file that lacks links', async () => {
    await platform.kill('projector');
    await client.expect(202, 'POST', '/v1/links', { url });
    expect(await client.expect(503, 'GET', '/v1/exports')).toMatchObject({ code: 'unavailable' });
  });
});
