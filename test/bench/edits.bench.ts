import type { Client } from '../support/client';
import { times } from '../support/eventually';
import { median, type Options, percentile, printRow } from './benchmark';
import { checkTarget } from './compare';
import { createLinks, destinationPrefix } from './traffic';
import { Visitors } from './visitors';
import { behindProxy, lengthOf, withPlatform } from './with-platform';

const links = 10_000;
const maxVisits = 10_000;

interface Delay {
  /** Until a visitor gets the new destination. */
  fromSending: number;
  fromAnswer: number;
}

/** Edits cached links one after another, while wrk loads the redirect app and the statistics count. */
export default function edits({ rounds, seconds }: Options): Promise<string[]> {
  return withPlatform(behindProxy, async (platform, later) => {
    await createLinks(platform.client, links);
    const edited = await times(500, () => platform.client.link({ url: destinationPrefix }));
    let edits = 0;
    const visitors = new Visitors(platform, links);
    later(() => visitors.close());

    printRow('round', 'redirects/s', 'edits', 'median ms', 'slowest ms');
    const all: Delay[] = [];
    for (let round = 0; round <= rounds; round++) {
      const length = lengthOf(seconds, round === 0);
      const load = visitors.varied(length);
      const delays: Delay[] = [];
      for (const end = performance.now() + 1000 * length; performance.now() < end;) {
        delays.push(
          await edit(platform.client, edited[edits++ % edited.length], `${destinationPrefix}${round}/${delays.length}`),
        );
      }
      const waits = delays.map((delay) => delay.fromSending);
      const shown = [(await load).perSecond, delays.length, median(waits), Math.max(...waits)];
      printRow(round || 'warm-up', ...shown.map((figure) => figure.toFixed(0)));
      if (round > 0) all.push(...delays);
    }
    const p99 = (figure: keyof Delay) =>
      percentile(
        all.map((delay) => delay[figure]),
        99,
      );
    checkTarget(`p99 of ${all.length} edits from the API's answer, in ms`, p99('fromAnswer'));
    return [
      ...checkTarget('p99 from sending the edit, in ms', p99('fromSending'), { most: 100 }),
      ...(await visitors.check()),
    ];
  });
}

/** The visitor asks with HEAD, which counts no click, again and again from the moment that the edit is sent. */
async function edit(client: Client, { id, key }: { id: string; key: string }, url: string): Promise<Delay> {
  const ask = () => client.visit(`/${key}`, {}, 'HEAD');
  await ask();
  const sent = performance.now();
  const seen = async () => {
    for (let visits = 0; visits < maxVisits; visits++) {
      if ((await ask()).headers.location === url) return performance.now();
    }
    throw new Error('An edit did not become visible');
  };
  const answered = client.expect(200, 'PATCH', `/v1/links/${id}`, { url }).then(() => performance.now());
  const [seenAt, answeredAt] = await Promise.all([seen(), answered]);
  return { fromSending: seenAt - sent, fromAnswer: Math.max(0, seenAt - answeredAt) };
}
