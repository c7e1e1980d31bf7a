import type { Client } from '../../support/client';
import type { Platform } from '../../support/platform';
import { median, type Options, printRow } from '../benchmark';
import { checkTarget, medianRatio, timed } from '../compare';
import { rareTitle, wordOf } from './fill';

const requestsPerRound = 10;

/** Each returns the query of a page for one installation. */
const pages: Record<string, (client: Client) => string | Promise<string>> = {
  'first page': () => '',
  'deep page': (client) => cursorNearEnd(client, 'newest', 'oldest'),
  'by clicks': () => 'sort=clicks',
  'deep by clicks': (client) => cursorNearEnd(client, 'clicks', 'fewest-clicks'),
  'by tag': () => 'tag=tag7',
  'common word': () => `q=${wordOf(0)}`,
  'rarer word': () => `q=${wordOf(100)}`,
  'rare word': () => `q=${wordOf(500)}`,
  'one title': () => `q=${rareTitle}`,
  'part of a key': () => 'q=k9876',
  'word by clicks': () => `q=${wordOf(20)}&sort=clicks`,
};

/** The pages of the link list, in two installations of which one has ten times the links. */
export async function compareLists(
  platforms: Record<'large' | 'small', Platform>,
  { rounds }: Options,
): Promise<string[]> {
  printRow('page', 'small ms', 'large ms');
  const ratios = new Map<string, number>();
  for (const [name, queryFor] of Object.entries(pages)) {
    const sides = await Promise.all(
      [platforms.small, platforms.large].map(async ({ client }) => ({
        client,
        path: `/v1/links?${await queryFor(client)}`,
        times: [] as number[],
      })),
    );
    for (let round = 0; round <= rounds; round++) {
      for (const { client, path, times } of round % 2 ? sides.toReversed() : sides) {
        const time = await timePage(client, path);
        if (round > 0) times.push(time);
      }
    }
    const [small, large] = sides.map((side) => side.times) as [number[], number[]];
    printRow(name, median(small).toFixed(1), median(large).toFixed(1));
    ratios.set(name, medianRatio(large, small, Number));
  }
  return [...ratios].flatMap(([name, ratio]) =>
    checkTarget(`Time of "${name}", large against small`, ratio, { most: 2 }),
  );
}

async function timePage(client: Client, path: string): Promise<number> {
  const times: number[] = [];
  while (times.length < requestsPerRound) {
    const time = await timed(async () => {
      if ((await client.get(path)).items.length === 0) throw new Error(`${path} found nothing`);
    });
    times.push(time);
  }
  return median(times);
}

/** A cursor holds the place of a row, so one from the opposite order leads to the last thousand rows. */
async function cursorNearEnd(client: Client, sort: string, opposite: string): Promise<string> {
  const { next } = await client.get(`/v1/links?sort=${opposite}&limit=1000`);
  return `sort=${sort}&cursor=${encodeURIComponent(next)}`;
}
