import { ApiError, type Link, type LinkStats, type QueryOf, type Stats, type WaypostClient } from '@waypost/client';
import type { Command } from 'commander';
import type { DateTime } from 'luxon';
import { connect } from '../api/connect';
import { Failure } from '../terminal/failure';
import { print, printFields, printJson, printTable } from '../terminal/output';
import { count, examples } from '../terminal/usage';

type Query = QueryOf<'getStats'>;
type Options = Query & Required<Pick<Query, 'interval' | 'tz'>> & { json?: boolean };

const breakdowns = ['referrers', 'countries', 'browsers', 'systems', 'devices', 'destinations'] as const;

const barWidth = 40;
const periodFormats = { hour: 'yyyy-MM-dd HH:mm', day: 'yyyy-MM-dd', month: 'yyyy-MM' };

export function addStats(program: Command): void {
  program
    .command('stats')
    .description('show the clicks of one link, or of all')
    .argument('[link]', 'a key, a short link or an id')
    .option('-t, --tag <tag>', 'only links with this tag')
    .option('-d, --domain <host>', 'only links on this domain; with a key, its domain')
    .option('--from <time>', 'a date or a time, such as 2030-01-31; the range is 30 days by default')
    .option('--to <time>', 'not included; now by default')
    .option('--interval <interval>', 'hour, day or month', 'day')
    .option('--tz <zone>', 'the time zone of days and dates, such as Europe/Berlin', 'UTC')
    .option('--top <count>', 'how many values each breakdown names', count, 5)
    .option('--json', 'print the statistics as JSON')
    .addHelpText(
      'after',
      examples(
        'waypost stats',
        'waypost stats launch --interval hour --from 2030-01-31 --to 2030-02-01 --tz Europe/Berlin',
        'waypost stats --tag news --json | jq .clicks',
      ),
    )
    .action(showStats);
}

async function showStats(name: string | undefined, { json, tag, domain, ...options }: Options): Promise<void> {
  if (name !== undefined && tag !== undefined) throw new Failure('Name a link or give --tag, but not both');
  const api = connect();
  // Loaded only here, so that the other commands start without it.
  const { DateTime } = await import('luxon');
  const inZone = (time: string): DateTime => DateTime.fromISO(time, { zone: options.tz, locale: 'en-US' });
  // A time that cannot be parsed is sent unchanged, so that the API reports the error.
  const [from, to] = [options.from, options.to].map((time) => time && (inZone(time).toISO() ?? time));
  const query = { ...options, from, to };

  const link = name === undefined ? undefined : await findLink(api, name, domain);
  const stats: LinkStats & Partial<Stats> = await (link
    ? api.getLinkStats(link.id, query)
    : api.getStats({ ...query, tag, domain }));
  if (json) return printJson(stats);

  const { clicks, visitors, bots, series } = stats;
  const range = [stats.from, stats.to].map((time) => inZone(time).toFormat('yyyy-MM-dd HH:mm')).join(' to ');
  printFields({
    link: link && `${link.shortUrl} to ${link.url}`,
    range: `${range} (${options.tz})`,
    clicks,
    visitors,
    bots,
  });
  if (clicks === 0) return;

  const maxClicks = series.reduce((top, period) => Math.max(top, period.clicks), 1);
  print('');
  printTable(
    [options.interval, 'clicks', ''],
    series
      .slice(series.findIndex((period) => period.clicks > 0))
      .map(({ at, clicks }) => [
        inZone(at).toFormat(periodFormats[options.interval]),
        clicks,
        '#'.repeat(Math.ceil((clicks / maxClicks) * barWidth)),
      ]),
  );
  printBreakdown('links', stats.topLinks ?? []);
  for (const breakdown of breakdowns) printBreakdown(breakdown, stats[breakdown]);
}

function printBreakdown(title: string, rows: { value: string; clicks: number; shortUrl?: string | null }[]): void {
  if (rows.length === 0) return;
  print('');
  printTable(
    ['clicks', title],
    rows.map(({ clicks, shortUrl, value }) => [clicks, shortUrl ?? value]),
  );
}

/** Asks the analyzer, because it resolves aliases, case and encodings as a visit does. */
async function findLink(api: WaypostClient, name: string, domain: string | undefined): Promise<Link> {
  const path = `/${name.replace(/^\//, '').split('/').map(encodeURIComponent).join('/')}`;
  const url = /^https?:\/\//i.test(name) ? name : domain === undefined ? path : `http://${domain}${path}`;
  const { steps } = await api.testUrl({ url });
  const id = steps.find((step) => step.linkId !== undefined)?.linkId ?? name;
  const missing = new Failure(
    `No link answers at ${url}. If a top rule hides it, give its id, from "waypost links --json"`,
  );
  if (!/^[\w-]{1,64}$/.test(id)) throw missing;
  const link = await api.getLink(id).catch((error: unknown) => {
    throw error instanceof ApiError && error.status === 404 ? missing : error;
  });
  // The analyzer takes an unknown host for the default domain, where the key may be another link's.
  if (domain !== undefined && link.domain !== URL.parse(url)?.hostname) throw missing;
  return link;
}
