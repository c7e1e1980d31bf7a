import { setTimeout as sleep } from 'node:timers/promises';
import { append, batchOf } from '../clicks/made-clicks';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { median, type Options, printRow } from './benchmark';
import { clickOf, createLinks, destinationPrefix, traffic } from './traffic';

const links = 10_000;
const samplesPerRound = 5;
const longestMs = 2000;

/** From a visit until the link's statistics show it: on an idle platform, and amid other links' clicks. */
export default async function clickDelay({ rounds }: Options): Promise<string[]> {
  const platform = await startPlatform();
  try {
    const ids = await createLinks(platform.client, links);
    const failures: string[] = [];
    printRow('other clicks/s', 'median ms', 'longest ms');
    for (const rate of [0, 5000]) {
      const done = new AbortController();
      const [delays] = await Promise.all([
        measure(platform.client, rounds * samplesPerRound).finally(() => done.abort()),
        addClicks(platform, ids, rate, done.signal),
      ]);
      const longest = Math.max(...delays);
      printRow(rate, median(delays).toFixed(0), longest.toFixed(0));
      if (longest > longestMs) failures.push(`amid ${rate} clicks/s, a click took ${longest.toFixed(0)} ms to show`);
    }
    return failures;
  } finally {
    await platform.stop();
  }
}

async function measure(client: Client, samples: number): Promise<number[]> {
  const { id, key } = await client.link({ url: destinationPrefix });
  const delays: number[] = [];
  while (delays.length < samples) {
    // Otherwise every visit would come at the same point of the projector's cycle.
    await sleep(Math.random() * 250);
    const began = performance.now();
    await client.visit(`/${key}`);
    await eventually(async () => {
      if ((await client.get(`/v1/links/${id}/stats`)).clicks <= delays.length)
        throw new Error('The click never showed');
    });
    delays.push(performance.now() - began);
  }
  return delays;
}

async function addClicks(platform: Platform, ids: string[], perSecond: number, done: AbortSignal): Promise<void> {
  const visit = traffic(links);
  const began = performance.now();
  let added = 0;
  while (!done.aborted) {
    const due = Math.floor(((performance.now() - began) / 1000) * perSecond) - added;
    if (due > 0) await append(platform, batchOf(Array.from({ length: due }, () => clickOf(visit(), ids, Date.now()))));
    added += due;
    await sleep(10);
  }
}
