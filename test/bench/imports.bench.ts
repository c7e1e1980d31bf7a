import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '../support/client';
import { startImport } from '../support/imports';
import type { Platform } from '../support/platform';
import { type Options, percentile, printRow } from './benchmark';
import { checkTarget, timed } from './compare';
import { destinationPrefix } from './traffic';
import { cpuMs, memoryMb } from './usage';
import { lengthOf, withPlatform } from './with-platform';
import { checkAnswers, runWrk } from './wrk';

const rows = Number(process.env.BENCH_IMPORT_ROWS ?? 1_000_000);
const working = ['command', 'projector', 'postgres', 'redis'] as const;
const singleCalls = 500;
const pollMs = 100;
const longestImportMs = 20 * 60_000;

interface Measured {
  seconds: number;
  memoryMb: number;
  /** Of the creates that were sent meanwhile. */
  answers: { status: number; ms: number }[];
}

/** Keys in no order, as a shortener's random ones are. */
const keyOf = (row: number) => `i${(Math.imul(row, 0x9e3779b1) >>> 0).toString(36)}`;
const urlOf = (row: number) => `https://example.com/articles/${row}?ref=newsletter`;

function fileOf(count: number): Buffer {
  const lines = Array.from({ length: count }, (_, row) => {
    const created = new Date(Date.UTC(2015, 0) + row * 60_000).toISOString();
    return `${keyOf(row)},${urlOf(row)},Article ${row},topic${row % 50},${created},${row % 1000}`;
  });
  return Buffer.from(['key,url,title,tags,created at,clicks', ...lines].join('\n'));
}

/** From the first byte of the upload until every link is live and listed, with creates going on all the while. */
async function measure(platform: Platform, count: number, failures: string[]): Promise<Measured> {
  const { client } = platform;
  const file = fileOf(count);
  const cpuBefore = working.map((name) => cpuMs(platform.pid(name)!));
  let report: any = { state: 'running' };
  const deadline = Date.now() + longestImportMs;
  const running = () => report.state === 'running' && Date.now() < deadline;
  const creating = keepCreating(client, running);
  const ms = await timed(async () => {
    const id = await startImport(client, file);
    while (running()) report = await sleep(pollMs).then(() => client.get(`/v1/imports/${id}`));
  });
  const cpu = working.map((name, index) => (cpuMs(platform.pid(name)!) - cpuBefore[index]!) / 1000);
  const memory = Math.max(...(['command', 'projector'] as const).map((app) => memoryMb(platform.pid(app)!, 'VmHWM')));
  printRow(count, (ms / 1000).toFixed(1), memory.toFixed(0), ...cpu.map((seconds) => seconds.toFixed(1)));

  const [{ listed }] = await platform.sql(`select count(*) as listed from link_list where tags <> '{}'`);
  if (report.created !== count || Number(listed) !== count) {
    failures.push(`of ${count} rows, ${report.created} were created and ${listed} are listed`);
  }
  for (const row of [0, count >> 1, count - 1]) {
    if ((await client.visit(`/${keyOf(row)}`)).headers.location !== urlOf(row)) failures.push(`row ${row} is not live`);
  }
  return { seconds: ms / 1000, memoryMb: memory, answers: await creating };
}

async function keepCreating(client: Client, running: () => boolean): Promise<Measured['answers']> {
  const answers: Measured['answers'] = [];
  while (running()) {
    const began = performance.now();
    const { status } = await client.api('POST', '/v1/links', { url: `${destinationPrefix}meanwhile` });
    answers.push({ status, ms: performance.now() - began });
    await sleep(pollMs);
  }
  return answers;
}

/** A large import beside single creates, and beside a tenth of itself. Each has an empty installation. */
export default async function imports({ seconds }: Options): Promise<string[]> {
  const failures: string[] = [];
  const measured: Measured[] = [];
  let [serialRate, parallelRate] = [NaN, NaN];
  failures.push(
    ...(await withPlatform({}, async ({ client }) => {
      const { target } = client;
      const headers = { Authorization: `Bearer ${target.key}`, 'Content-Type': 'application/json' };
      const post = (warmingUp: boolean) =>
        runWrk('creates', target.apiPort, lengthOf(seconds, warmingUp), [destinationPrefix], headers);
      const loads = [await post(true), await post(false)];
      // A rate of zero would make the ratio infinite, and the check pass.
      parallelRate = loads[1]!.perSecond || NaN;
      const one = () => client.link({ url: `${destinationPrefix}single` });
      const ms = await timed(async () => {
        for (let calls = 0; calls < singleCalls; calls++) await one();
      });
      serialRate = (1000 * singleCalls) / ms;
      return checkAnswers(loads);
    })),
  );
  printRow('rows', 'seconds', 'peak MB', ...working.map((name) => `${name} CPU s`));
  for (const count of [Math.ceil(rows / 10), rows]) {
    await withPlatform({}, async (platform) => (measured.push(await measure(platform, count, failures)), []));
  }
  const [tenth, whole] = measured;
  if (!tenth || !whole) return failures;

  const waits = whole.answers.map(({ ms }) => ms);
  checkTarget('Single creates a second, one after another', serialRate);
  checkTarget('Single creates a second, from 64 clients', parallelRate);
  checkTarget('Imported rows a second', rows / whole.seconds);
  checkTarget('Times the rate of 64 clients', rows / whole.seconds / parallelRate);
  checkTarget('Median create during the import, in ms', percentile(waits, 50));
  checkTarget('Slowest create during the import, in ms', Math.max(...waits));
  checkTarget('Creates that were stored but not yet live', whole.answers.filter(({ status }) => status === 202).length);
  return [
    ...failures,
    ...checkTarget('Times the rate of one call after another', rows / whole.seconds / serialRate, { least: 10 }),
    ...checkTarget('Peak memory of one app, in MB', whole.memoryMb, { most: 500 }),
    ...checkTarget('Time for ten times the rows', whole.seconds / tenth.seconds, { most: 12 }),
    ...checkTarget('Creates that failed', whole.answers.filter(({ status }) => status > 202).length, { most: 0 }),
  ];
}
