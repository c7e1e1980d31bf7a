import { hash } from 'node:crypto';
import { eventually } from '../../support/eventually';
import type { Platform } from '../../support/platform';
import { checkTarget } from '../compare';
import { destinationPrefix, zipf } from '../traffic';

const importDeadlineMs = 1_200_000;
/** Each about as often as in English. */
const letters = 'eeeeeeeeeeeetttttttttaaaaaaaaooooooooiiiiiiinnnnnnnssssssrrrrrrhhhhhddddlllluuucccmmmffwwyyggppbvk';

/** A made-up word of 4 to 9 letters for each rank. */
export function wordOf(rank: number): string {
  const bytes = [...hash('sha256', String(rank), 'buffer')];
  return bytes
    .slice(0, 4 + (bytes[31]! % 6))
    .map((byte) => letters[byte % letters.length])
    .join('');
}

/** The title of the oldest link and of no other. */
export const rareTitle = 'Lighthouse';

/** Imports `k0`, `k1`, …, with titles of three words in Zipf's distribution, a tag, and click totals. */
export async function fill(platform: Platform, links: number): Promise<string[]> {
  console.log(`Importing ${links} links`);
  const [word, clicks] = [zipf(8000), zipf(10_000)];
  const words = Array.from({ length: 8000 }, (_, rank) => wordOf(rank));
  let urlBytes = 0;
  const rows = Array.from({ length: links }, (_, index) => {
    const url = `${destinationPrefix}${index}`;
    urlBytes += url.length;
    const title = index === 0 ? rareTitle : `${words[word()]} ${words[word()]} ${words[word()]}`;
    const createdAt = new Date(Date.UTC(2020, 0) + index * 60_000).toISOString();
    return `k${index},${url},${title},tag${index % 100},${clicks()},${createdAt}\n`;
  });
  const before = await redisBytes(platform);
  const file = Buffer.from(`key,url,title,tags,clicks,createdAt\n${rows.join('')}`);
  const { id } = await platform.client.expect(202, 'POST', '/v1/imports', file);
  const { created } = await eventually(async () => {
    const report = await platform.client.get(`/v1/imports/${id}`);
    if (report.state === 'running') throw new Error('The import is still running');
    return report;
  }, importDeadlineMs);
  if (created !== links) throw new Error(`Only ${created} links were imported`);

  // PostgreSQL would otherwise do this by itself in the middle of a measurement.
  await caughtUp(platform);
  await platform.sql('vacuum analyze');
  const perLink = ((await redisBytes(platform)) - before - urlBytes) / links;
  return checkTarget('Bytes in Redis for a link, beyond its URL', perLink, { most: 300 });
}

function caughtUp({ client }: Platform): Promise<void> {
  return eventually(async () => {
    const { position, readers } = await client.get('/v1/system');
    if (readers.some((reader: { position: number }) => reader.position < position)) throw new Error('A reader lags');
  }, importDeadlineMs);
}

async function redisBytes({ redis }: Platform): Promise<number> {
  return Number(/used_memory:(\d+)/.exec(await redis.info('memory'))![1]);
}
