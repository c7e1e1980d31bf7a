import { DAY_MS, floorTo } from '@waypost/click-store';
import { append, batchOf, drained } from '../clicks/made-clicks';
import { times } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { median, type Options, printRow } from './benchmark';
import { clickOf, createLinks, traffic } from './traffic';

const links = 1000;
const days = 30;
const fewerClicks = Number(process.env.BENCH_CLICKS ?? 1_000_000);
const requestsPerRound = 15;
const maxRatio = 2;

interface Store {
  platform: Platform;
  ids: string[];
}

/** A link's statistics of 30 days, asked in turn of two platforms, one with ten times the clicks of the other. */
export default async function clickStats({ rounds }: Options): Promise<string[]> {
  const platforms: Platform[] = [];
  try {
    const stores: Store[] = [];
    for (const clicks of [fewerClicks, 10 * fewerClicks]) {
      const platform = await startPlatform();
      platforms.push(platform);
      stores.push(await fill(platform, clicks));
    }
    return await compare(stores, rounds * requestsPerRound);
  } finally {
    await Promise.all(platforms.map((platform) => platform.stop()));
  }
}

async function compare(stores: Store[], requests: number): Promise<string[]> {
  const ranges = {
    default: '',
    Kathmandu: 'tz=Asia/Kathmandu',
    'to the ms': `from=${new Date(Date.now() - days * DAY_MS).toISOString()}&to=${new Date().toISOString()}`,
  };
  const failures: string[] = [];
  printRow('link by rank', 'range', 'clicks', 'median ms', 'clicks', 'median ms', 'ratio');
  for (const rank of [1, 10, 100]) {
    for (const [name, query] of Object.entries(ranges)) {
      const results = stores.map(() => ({ clicks: 0, times: [] as number[] }));
      for (let request = 0; request < requests; request++) {
        for (const [index, { platform, ids }] of stores.entries()) {
          const began = performance.now();
          results[index]!.clicks = (await platform.client.get(`/v1/links/${ids[rank - 1]}/stats?${query}`)).clicks;
          results[index]!.times.push(performance.now() - began);
        }
      }
      const ratio = median(results[1]!.times) / median(results[0]!.times);
      printRow(
        rank,
        name,
        ...results.flatMap(({ clicks, times }) => [clicks, median(times).toFixed(1)]),
        ratio.toFixed(2),
      );
      if (ratio > maxRatio) failures.push(`link ${rank}, range "${name}": ${ratio.toFixed(2)} times the cost`);
      if (results[1]!.clicks <= results[0]!.clicks) failures.push(`link ${rank} does not show its further clicks`);
    }
  }
  return failures;
}

/** The projector counts yesterday. To save minutes, its clicks and rollups are then copied to the days before. */
async function fill(platform: Platform, clicks: number): Promise<Store> {
  const began = performance.now();
  const ids = await createLinks(platform.client, links);
  const yesterday = floorTo(DAY_MS, Date.now()) - DAY_MS;
  const perDay = Math.ceil(clicks / days);
  const visit = traffic(links);
  for (let first = 0; first < perDay; first += 500) {
    const at = (index: number) => yesterday + Math.floor(((first + index) / perDay) * DAY_MS);
    const length = Math.min(500, perDay - first);
    await append(platform, batchOf(Array.from({ length }, (_, index) => clickOf(visit(), ids, at(index)))));
  }
  await drained(platform, 600_000);

  await times(2, async (lane) => {
    for (let back = 1 + lane; back < days; back += 2) await copyDay(platform, yesterday, back, perDay);
  });
  await platform.sql(`update click_counter set position = ${days * perDay}`);
  // Maintenance that is left over from the loading would run during the measuring.
  await platform.sql('vacuum analyze click_rollups');
  await platform.sql('checkpoint');
  console.log(`${days * perDay} clicks stored in ${((performance.now() - began) / 1000).toFixed(0)} s`);
  return { platform, ids };
}

async function copyDay(platform: Platform, model: number, back: number, perDay: number): Promise<void> {
  const day = model - back * DAY_MS;
  const literal = (time: number) => `timestamptz '${new Date(time).toISOString()}'`;
  const shift = `interval '${back * 24} hours'`;
  const table = `clicks_copy_${back}`;
  await platform.sql(`
    create unlogged table ${table} (like clicks) with (autovacuum_enabled = false);
    insert into ${table}
    select position + ${back * perDay}, at - ${shift}, id, link_id, domain, bot, destination, visitor, referrer, country,
      browser, system, device, utm_source, utm_medium, utm_campaign, utm_term, utm_content
    from clicks where at >= ${literal(model)};
    alter table ${table} add primary key (at, id);
    create index on ${table} (position);
    create index on ${table} (link_id, position);
    analyze ${table} (position, at, link_id, domain)`);
  await platform.sql(`
    alter table clicks attach partition ${table} for values from (${literal(day)}) to (${literal(day + DAY_MS)});
    insert into click_days (day, partitioned, last_position) values (${literal(day)}, true, ${(back + 1) * perDay})`);
  await platform.sql(`
    insert into click_rollups select link_id, span, start - ${shift}, domain, clicks, bots, detail, visitors
    from click_rollups where span in ('quarter', 'day') and start >= ${literal(model)}`);
}
