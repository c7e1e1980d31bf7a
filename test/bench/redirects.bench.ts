import { randomInt } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { freePort } from '../../apps/cli/src/servers/ports';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { TestProcess } from '../support/test-process';
import { median, type Options, printRow, sum } from './benchmark';
import { createLinks, destinationPrefix as prefix } from './traffic';
import { connections, hasWrk, type Load, visitKeys, wrkMissing } from './wrk';

const links = 10_000;
const sampleSize = 200;
const leastRatio = 0.8;
const countingDeadlineMs = 600_000;

interface Round {
  bare: Load;
  waypost: Load;
}

/** One redirect process that records every click, beside a bare `node:http` server. */
export default async function redirects(options: Options): Promise<string[]> {
  if (!hasWrk()) return [wrkMissing];
  const barePort = await freePort();
  const args = [fileURLToPath(new URL('bare-server.js', import.meta.url)), String(barePort), `${prefix}${links / 2}`];
  const bare = new TestProcess({ name: 'bare', command: process.execPath, args, options: {}, stopSignal: 'SIGTERM' });
  const platform = await startPlatform({ WAYPOST_CLICK_BACKLOG: '1000000000' });
  try {
    await bare.start();
    await createLinks(platform.client, links);
    // It would take its share of the cores from Waypost's rounds and, catching up, from the bare server's.
    await platform.kill('projector', 'SIGTERM');
    const rounds = await measure(barePort, platform.client.target.visitorPort, options);
    const loads = rounds.map(({ waypost }) => waypost);
    return [
      ...judgeSpeed(rounds.slice(1)),
      ...checkAnswers(rounds.flatMap((round) => [round.bare, round.waypost])),
      ...(await checkDestinations(platform.client)),
      ...(await checkClicks(platform, loads)),
    ];
  } finally {
    await Promise.all([bare.stop(), platform.stop()]);
  }
}

/** The first round is the warm-up. */
async function measure(barePort: number, waypostPort: number, { rounds, seconds }: Options): Promise<Round[]> {
  console.log(`wrk: 1 thread, ${connections} connections, ${seconds} s a round`);
  printRow('round', 'bare req/s', 'Waypost req/s', 'ratio', 'bare p99 ms', 'Waypost p99');
  const load = (port: number) => visitKeys(port, seconds, links, prefix);
  const results: Round[] = [];
  for (let number = 0; number <= rounds; number++) {
    // Who goes first alternates too, so that a drift in the machine's speed favours neither.
    const round =
      number % 2 === 0
        ? { bare: await load(barePort), waypost: await load(waypostPort) }
        : { waypost: await load(waypostPort), bare: await load(barePort) };
    results.push(round);
    printMedians(number === 0 ? 'warm-up' : String(number), [round]);
  }
  return results;
}

const ratioOf = ({ bare, waypost }: Round) => waypost.perSecond / bare.perSecond;

function printMedians(label: string, rounds: Round[]): void {
  const cell = (digits: number, pick: (round: Round) => number) => median(rounds.map(pick)).toFixed(digits);
  printRow(
    label,
    cell(0, ({ bare }) => bare.perSecond),
    cell(0, ({ waypost }) => waypost.perSecond),
    cell(2, ratioOf),
    cell(2, ({ bare }) => bare.p99Ms),
    cell(2, ({ waypost }) => waypost.p99Ms),
  );
}

function judgeSpeed(rounds: Round[]): string[] {
  printMedians('median', rounds);
  const ratio = median(rounds.map(ratioOf));
  return ratio >= leastRatio ? [] : [`the median ratio is ${ratio.toFixed(3)}, below ${leastRatio}`];
}

function checkAnswers(loads: Load[]): string[] {
  const wrong = sum(loads.map((load) => load.wrong));
  const errors = sum(loads.map((load) => load.socketErrors));
  return wrong + errors === 0 ? [] : [`${wrong} answers were not the redirect expected, and ${errors} requests failed`];
}

async function checkDestinations(client: Client): Promise<string[]> {
  let wrong = 0;
  for (let visits = 0; visits < sampleSize; visits++) {
    const index = randomInt(links);
    const { status, headers } = await client.visit(`/k${index}`);
    if (status !== 302 || headers.location !== `${prefix}${index}`) wrong++;
  }
  return wrong === 0 ? [] : [`${wrong} of ${sampleSize} sampled links did not lead to their own destination`];
}

// wrk hangs up on the requests in flight when a round ends. Those may have been served, so the count is a range.
async function checkClicks(platform: Platform, loads: Load[]): Promise<string[]> {
  const answered = sampleSize + sum(loads.map((load) => load.answered));
  const sent = sampleSize + sum(loads.map((load) => load.sent));
  await platform.start('projector');
  const counted = await settledClicks(platform.client, answered);
  console.log(`Clicks: ${counted} counted; ${answered} redirects received of ${sent} requested`);
  return counted >= answered && counted <= sent ? [] : ['the clicks counted do not match the redirects served'];
}

/** The count once it has reached `least` and stands still, or at the deadline. */
async function settledClicks(client: Client, least: number): Promise<number> {
  let counted = -1;
  await eventually(async () => {
    const before = counted;
    counted = await totalClicks(client);
    if (counted < least || counted !== before) throw new Error('Still counting');
  }, countingDeadlineMs).catch((error: unknown) => console.error((error as Error).message));
  return counted;
}

async function totalClicks(client: Client): Promise<number> {
  let total = 0;
  let cursor = '';
  do {
    const page = await client.get(`/v1/links?limit=1000${cursor}`);
    total += sum(page.items.map((link: { clicks: number }) => link.clicks));
    cursor = page.next ? `&cursor=${encodeURIComponent(page.next)}` : '';
  } while (cursor);
  return total;
}
