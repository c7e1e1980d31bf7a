import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { median, type Options, printRow, sum } from './benchmark';
import { createLinks, destinationPrefix as prefix } from './traffic';
import { hasWrk, type Load, visitKeys, type Visits, wrkMissing } from './wrk';

const links = 10_000;
const regexes = 1000;
const exactPaths = 50_000;
const [plain, ruled] = ['plain.example', 'ruled.example'];

/** Each is measured against the first. The regex is asked for 10,000 different paths. */
const cases: Record<string, Visits & { paths: number; least: number }> = {
  'no rules': { host: plain, paths: links, least: 0 },
  'link + rules': { host: ruled, paths: links, least: 0.9 },
  'last exact': { host: ruled, path: `/archive/${exactPaths - 1}.html?n=%d`, status: 301, paths: links, least: 0.6 },
  'by parameter': { host: ruled, path: `/index.php?id=${exactPaths - 10}&n=%d`, status: 301, paths: links, least: 0.6 },
  'last regex': { host: ruled, path: `/shop/item${regexes - 1}/%d`, status: 301, paths: links, least: 0.6 },
};

/** A domain with 1,000 regexes and 50,000 exact paths, half of each before its links, beside one without rules. */
export default async function rules({ rounds, seconds }: Options): Promise<string[]> {
  if (!hasWrk()) return [wrkMissing];
  const platform = await startPlatform({ WAYPOST_CLICK_BACKLOG: '1000000000' });
  try {
    await fill(platform);
    const failures = await timeChanges(platform.client);
    await platform.kill('projector', 'SIGTERM');

    const names = Object.keys(cases);
    const measured: Record<string, Load>[] = [];
    printRow('round', ...names);
    for (let round = 0; round <= rounds; round++) {
      const loads: Record<string, Load> = {};
      for (const name of round % 2 ? names.toReversed() : names) {
        loads[name] = await visitKeys(
          platform.client.target.visitorPort,
          seconds,
          cases[name]!.paths,
          prefix,
          cases[name],
        );
      }
      measured.push(loads);
      printRow(round || 'warm-up', ...names.map((name) => loads[name]!.perSecond.toFixed(0)));
    }

    const ratios = names.map((name) =>
      median(measured.slice(1).map((loads) => loads[name]!.perSecond / loads['no rules']!.perSecond)),
    );
    printRow('median ratio', ...ratios.map((ratio) => ratio.toFixed(2)));
    const wrong = sum(measured.flatMap((loads) => Object.values(loads).map((load) => load.wrong + load.socketErrors)));
    if (wrong > 0) failures.push(`${wrong} requests did not get the redirect expected`);
    return [
      ...failures,
      ...names.flatMap((name, at) =>
        ratios[at]! >= cases[name]!.least ? [] : `"${name}" is below ${cases[name]!.least}`,
      ),
    ];
  } finally {
    await platform.stop();
  }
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
