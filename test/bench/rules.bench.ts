import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { median, type Options } from './benchmark';
import { alternate, checkTarget, medianRatio } from './compare';
import { createLinks, destinationPrefix as prefix } from './traffic';
import { withPlatform } from './with-platform';
import { checkAnswers, rateOf, showLoad, visitKeys, type Visits } from './wrk';

const links = 10_000;
const regexes = 1000;
const exactPaths = 50_000;
const [plain, ruled] = ['plain.example', 'ruled.example'];

/** Each is measured against the first. The regex is asked for 10,000 different paths, and for ever new ones. */
const cases: Record<string, Visits & { paths: number; least?: number }> = {
  'no rules': { host: plain, paths: links },
  'link + rules': { host: ruled, paths: links, least: 0.9 },
  'last exact': { host: ruled, path: `/archive/${exactPaths - 1}.html?n=%d`, status: 301, paths: links, least: 0.6 },
  'by parameter': { host: ruled, path: `/index.php?id=${exactPaths - 10}&n=%d`, status: 301, paths: links, least: 0.6 },
  'last regex': { host: ruled, path: `/shop/item${regexes - 1}/%d`, status: 301, paths: links, least: 0.6 },
  'new paths': { host: ruled, path: `/shop/item${regexes - 1}/%d`, status: 301, paths: 2 ** 31 - 1 },
};

/** A domain with 1,000 regexes and 50,000 exact paths, half of each before its links, beside one without rules. */
export default function rules({ rounds, seconds }: Options): Promise<string[]> {
  return withPlatform({}, async (platform) => {
    await fill(platform);
    const failures = await timeChanges(platform.client);
    await platform.kill('projector', 'SIGTERM');

    const port = platform.client.target.visitorPort;
    const sides = Object.entries(cases).map(
      ([name, visits]) => [name, () => visitKeys(port, seconds, visits.paths, prefix, visits)] as const,
    );
    const loads = await alternate(rounds, Object.fromEntries(sides), showLoad);
    const shares = Object.entries(cases)
      .slice(1)
      .flatMap(([name, { least }]) =>
        checkTarget(name, medianRatio(loads[name]!, loads['no rules']!, rateOf), { least }),
      );
    return [...failures, ...shares, ...checkAnswers(Object.values(loads).flat())];
  });
}

/** Every other regex begins with a wildcard, so that no folder sets it apart. The last is one of those. */
function regexRule(n: number) {
  const pattern = n % 2 ? `([a-z]+)/item${n}/([0-9]+)/?$` : `section${n}/([0-9]{4})/([^/]+)/?$`;
  return ruleOf('regex', pattern, `${prefix}$1/$2`, n < regexes / 2);
}

function ruleOf(syntax: string, pattern: string, to: string, top: boolean) {
  return {
    domain: ruled,
    syntax,
    pattern,
    position: top ? 'top' : 'bottom',
    action: { type: 'redirect', to, status: 301 },
  };
}

/** A tenth of them share one path, and differ in a parameter. */
function exactRule(n: number) {
  const rule = ruleOf('path', n % 10 ? `/archive/${n}.html` : '/index.php', `${prefix}${n}`, n < exactPaths / 2);
  return n % 10 ? rule : { ...rule, query: { id: String(n) } };
}

/** The rules go straight into the log: one by one through the API, they would take minutes. */
async function fill(platform: Platform): Promise<void> {
  console.log(`Creating ${2 * links} links and ${regexes + exactPaths} rules`);
  const { client } = platform;
  for (const host of [plain, ruled]) {
    await client.api('POST', '/v1/domains', { host });
    await createLinks(client.on(host), links);
  }
  const all = [
    ...Array.from({ length: exactPaths }, (_, n) => exactRule(n)),
    ...Array.from({ length: regexes }, (_, n) => regexRule(n)),
  ];
  await platform.sql(
    `with counter as (update event_counter set position = position + $2 returning position - $2 as start)
     insert into events select start + n, 'rule-' || n, 1, 'RuleCreated', 1, 'bench', 'bench', now(), data
     from counter, jsonb_array_elements($1) with ordinality rules (data, n)`,
    [JSON.stringify(all.map((rule, n) => ({ ...rule, rank: String(n).padStart(9, '0') }))), all.length],
  );
  await eventually(() => client.on(ruled).expectVisit(`/shop/item${regexes - 1}/7`, 301, `${prefix}shop/7`), 120_000);
}

/** From sending a change of a regex until visitors get it, and the slowest visit to a link meanwhile. */
async function timeChanges(client: Client): Promise<string[]> {
  const visitor = client.on(ruled);
  const { id } = await client.expect(201, 'POST', '/v1/rules', ruleOf('regex', '(.+)/changed0$', prefix, true));
  const [delays, visits]: [number[], number[]] = [[], []];
  for (let n = 1; n <= 10; n++) {
    const start = performance.now();
    await client.expect(200, 'PATCH', `/v1/rules/${id}`, { pattern: `(.+)/changed${n}$` });
    await eventually(async () => {
      const asked = performance.now();
      await visitor.visit('/k1');
      visits.push(performance.now() - asked);
      if ((await visitor.visit(`/a/changed${n}`)).status !== 301) throw new Error('The change is not live');
    });
    delays.push(performance.now() - start);
  }
  const slowest = Math.max(...delays);
  console.log(
    `A change is live after ${median(delays).toFixed(0)} ms, at most ${slowest.toFixed(0)}; the slowest visit meanwhile took ${Math.max(...visits).toFixed(0)} ms`,
  );
  return slowest < 1000 ? [] : ['a change took over a second to go live'];
}
