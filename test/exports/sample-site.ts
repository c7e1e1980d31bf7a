import type { Client } from '../support/client';
import { importFile } from '../support/imports';
import { newSite } from '../support/sites';

const to = 'https://example.com';
const longKey = 'a-key-that-is-far-too-long-for-one-bucket-of-the-default-hash';

/** A domain with awkward links and rules of every kind that another server can carry. */
export async function sampleSite(client: Client) {
  const site = await newSite(client, { homeUrl: `${to}/home?a=$1` });
  const links = [
    { key: 'Plain', url: `${to}/plain`, title: '=1+1', tags: ['x, y', '-z'], notes: `'a "b"\r\n;c ` },
    { key: 'signs', url: `${to}/$uri/$1/%25/%20/;'{a}/:name?q=\${x}"\\&%{HTTP_HOST}=%1#$top;"`, redirectStatus: 308 },
    { key: 'part', url: `${to}/page#part`, redirectStatus: 301 },
    { key: 'größe/日本', url: `${to}/größe` },
    { key: '#️⃣', url: `${to}/keycap` },
    { key: 'a.b+c', url: `${to}/dots`, forwardQuery: false, redirectStatus: 307 },
    { key: longKey, url: `${to}/long` },
    { key: 's/12', url: `${to}/post` },
    { key: 'docs', url: `${to}/docs?v=1#top`, forwardPath: true },
    { key: 'docs/api', url: `${to}/api/`, forwardPath: true },
    { key: 'off', url: `${to}/off`, disabled: true },
    { key: 'over', url: `${to}/over`, expiresAt: '2001-01-01T00:00:00Z', fallbackUrl: `${to}/instead` },
    { key: 'soon', url: `${to}/soon`, activeFrom: '2999-01-01T00:00:00Z' },
    { key: 'shadowed', url: `${to}/link` },
    { key: 'old/link', url: `${to}/link` },
  ];
  await client.expect(200, 'POST', '/v1/links/bulk', { links: links.map((link) => ({ ...link, domain: site.host })) });
  const renamed = await site.link({ key: 'before', url: `${to}/renamed` });
  await client.expect(200, 'PATCH', `/v1/links/${renamed.id}`, { key: 'after' });
  await client.expect(204, 'DELETE', `/v1/links/${(await site.link({ key: 'trashed', url: to })).id}`);

  const caseVariants = ['aB', 'Ab', 'AB'].map(
    (key, index) => `${key},${to}/${key},${2010 + index}-01-01,${index},true`,
  );
  await importFile(site, ['key,url,createdAt,clicks,forwardPath', ...caseVariants].join('\n'));

  const regex = { syntax: 'regex' };
  await site.rule('/shadowed', `${to}/rule`, { position: 'top' });
  await site.rule('/old/first', '/first');
  await site.rule('/old/*', '/new/:splat');
  await site.rule('/swap/:a/:b', { type: 'redirect', to: `${to}/:b/:a#:a`, status: 303 });
  await site.rule('/café "x";$y %23z', `${to}/caf\\$1`, { ignoreCase: true });
  await site.rule('/slash', '/slash/');
  await site.rule('/folder/*', '/folder/:splat', { trailingSlash: 'add' });
  await site.rule('/strip/*', '/:splat');
  await site.rule('/retired/*', { type: 'gone' });
  await site.rule('/shop', '/item/:id', { query: { id: ':id', kind: 'a b' } });
  await site.rule('/%year%/%postname%/', `${to}/%postname%/`, { syntax: 'structure', suffixes: ['feed'] });
  await site.rule('writer/(?P<host>[^/]+)/?$', `${to}/by/:host`, regex);
  await site.rule('tail/(.*)', `${to}/tail/$1/end`, regex);
  await site.rule('^/moved(/.*)?$', `${to}$1`, regex);
  await site.rule('set/([\\w-. "]+)\\.html$', '/set/$1', { ...regex, forwardQuery: false });
  await site.rule('/last', '/done');
  await site.expectVisit('/last', 301);
  return site;
}

export const samplePaths = [
  ...[
    '/',
    '/plain',
    '/PLAIN/',
    '/plain?a=%20&b=$1',
    '/signs',
    '/signs?z=1',
    '/part',
    '/part?a=1',
    '/a.b+c?a=1',
    '/aXb+c',
  ],
  ...[encodeURI('/größe/日本'), `/${encodeURIComponent('#️⃣')}`, `/${longKey.toUpperCase()}`, '/before', '/after'],
  ...['/aB', '/Ab/', '/AB', '/ab', '/AB/x', '/ab/x'],
  ...['/s/12', '/?p=12', '/?page_id=12', '/off', '/over?a=1', '/trashed', '/shadowed', '/old/link'],
  ...['/docs', '/docs/a%20b/c?x=1', '/DOCS/api/v2/', '/docs/apis', '/docs/%0D%0AX:%20y'],
  ...['/old', '/old/first/', '/old/a%2Bb/%C3%A9?x=1', '/OLD/x', '/swap/1/2', '/swap/1/2?x=1', '/swap/1/2/3'],
  ...[
    '/CAF%C3%89%20%22x%22;$y%20%23z',
    '/slash',
    '/slash/',
    '/slash?a=1',
    '/folder',
    '/folder/',
    '/folder/a',
    '/folder/a/',
  ],
  ...[
    '/strip/a/b/',
    '/strip//example.org',
    '/strip',
    '/retired/x',
    '/shop?id=7&kind=a+b',
    '/shop?id=7&kind=c',
    '/shop',
  ],
  ...['/2020/hello/', '/2020/hello/feed', '/20/hello/', '/writer/ada/', '/writer/ada/x', '/tail/a/b/', '/x/tail/a'],
  ...['/moved', '/moved/a/b?x=1', '/movedx', '/set/a-b.c.html?x=1', '/nothing'],
];
