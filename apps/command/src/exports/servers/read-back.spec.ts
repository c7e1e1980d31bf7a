import { completeSettings, defaultDomainSettings } from '@waypost/domain';
import { CompiledRule } from '@waypost/routing';
import { readAll } from '../../../../../test/support/import-files';
import { outcomeAt, routeOf, type Site, type TestRule } from '../../../../../test/support/routing';
import type { ExportedKey, ExportedSite } from './dialect';
import { Htaccess } from './htaccess';
import { Redirects } from './redirects';
import { serverFile } from './server-file';

const links = {
  'a.b': { url: 'https://example.com/caf%C3%A9?price=$5' },
  thé: { url: 'https://example.com/tea#green' },
  's/7': { url: 'https://example.com/post' },
  docs: { url: 'https://example.com/manual/', forwardPath: true },
};
const rules: TestRule[] = [
  { pattern: '/old.html', to: '/new' },
  { pattern: '/größe', to: '/size' },
  { pattern: '/blog/:year/*', to: 'https://example.org/:year/:splat' },
  { pattern: '/en/*', to: '/:splat' },
  { pattern: '/shop', query: { id: ':id', kind: 'tea pot' }, to: '/items/:id' },
  { pattern: '/gone', action: { type: 'gone' } },
];
const regexes: TestRule[] = [{ syntax: 'regex', pattern: 'by/([^/]+)$', ignoreCase: true, to: '/author/$1' }];
const requests = [
  ...['/a.b', '/aXb', '/th%C3%A9?x=1', '/?p=7', '/docs', '/docs/a/b', '/old.html/', '/gr%C3%B6%C3%9Fe', '/gone'],
  ...['/blog/2020/a/b?x=1', '/en/a', '/shop?id=3&kind=tea+pot', '/shop?id=3', '/BY/ann/', '/by/ann/more'],
];

async function exported(Server: typeof Htaccess | typeof Redirects, all: TestRule[]): Promise<string> {
  const keys = Object.entries(links).map(([key, settings]): ExportedKey => ({
    key,
    settings: completeSettings(settings),
    state: 'active',
    anyCase: true,
  }));
  const site: ExportedSite = {
    address: new URL('https://go.example'),
    settings: defaultDomainSettings,
    rules: all
      .map((rule) => new CompiledRule(routeOf(rule), new Map()))
      .map((compiled) => ({ settings: compiled.settings, compiled })),
    async *keys(onlyForwardPath) {
      yield await Promise.resolve(keys.filter(({ settings }) => settings.forwardPath || !onlyForwardPath));
    },
  };
  let file = '';
  for await (const text of serverFile(site, Server)) file += text;
  return file;
}

async function answers(site: Site): Promise<string[]> {
  const outcomes = await Promise.all(requests.map((target) => outcomeAt(site, target)));
  return outcomes.map((one) => (one.kind === 'redirect' ? `${one.status} ${one.location}` : one.kind));
}

it.each([
  ['redirects', Redirects, rules],
  ['htaccess', Htaccess, [...rules, ...regexes]],
] as const)('an export as %s is imported as rules that give the same answers', async (format, Server, all) => {
  const read = await readAll(await exported(Server, [...all]));
  expect([read.format, read.problems]).toEqual([format, []]);
  expect(await answers({ rules: read.rules.map(({ settings }) => settings) })).toEqual(
    await answers({ links, rules: [...all] }),
  );
});
