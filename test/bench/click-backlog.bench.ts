import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ClickStream } from '@waypost/click-stream';
import { runTool } from '../../apps/cli/src/processes/run-tool';
import { drained } from '../clicks/made-clicks';
import { type Platform, startPlatform } from '../support/platform';
import { makeScratchFolder, removeFolder } from '../support/scratch';
import { median, type Options, printRow } from './benchmark';
import { createLinks, traffic, type Visit } from './traffic';
import { connections, hasWrk, wrkMissing } from './wrk';

const links = 10_000;
const distinctRequests = 200_000;
const leastRatio = 0.7;

/** By turns, one redirect process fills the backlog while the projector is frozen, and the projector drains it. */
export default async function clickBacklog({ rounds, seconds }: Options): Promise<string[]> {
  if (!hasWrk()) return [wrkMissing];
  const folder = makeScratchFolder();
  const platform = await startPlatform({ WAYPOST_TRUSTED_PROXIES: '127.0.0.1' });
  try {
    await createLinks(platform.client, links);
    const file = join(folder, 'requests');
    writeFileSync(file, Array.from({ length: distinctRequests }, traffic(links)).map(requestOf).join(''));

    printRow('round', 'clicks', 'filled/s', 'drained/s', 'ratio');
    const ratios: number[] = [];
    let recorded = 0;
    for (let round = 0; round <= rounds; round++) {
      await platform.kill('projector', 'SIGSTOP');
      const filled = await fill(platform, file, recorded, seconds);
      const { waiting } = await new ClickStream(platform.redis).tally();
      const began = performance.now();
      await platform.kill('projector', 'SIGCONT');
      await drained(platform, 600_000);
      const emptied = waiting / ((performance.now() - began) / 1000);
      printRow(round || 'warm-up', waiting, filled.toFixed(0), emptied.toFixed(0), (emptied / filled).toFixed(2));
      if (round > 0) ratios.push(emptied / filled);
      recorded += waiting;
    }

    const ratio = median(ratios);
    const { clicks, bots } = await platform.client.get('/v1/stats');
    const counted = Number(clicks) + Number(bots);
    console.log(`Median ratio ${ratio.toFixed(2)}; ${counted} clicks counted of ${recorded} recorded`);
    return [
      ...(ratio >= leastRatio ? [] : [`the median ratio is ${ratio.toFixed(3)}, below ${leastRatio}`]),
      // Requests that were in flight when wrk hung up may be recorded after the backlog was read.
      ...(counted >= recorded && counted <= recorded + (rounds + 1) * connections ? [] : ['the counts do not match']),
    ];
  } finally {
    await platform.stop();
    removeFolder(folder);
  }
}

function requestOf({ link, query, address, userAgent, referrer }: Visit): string {
  const headers = ['Host: localhost', `User-Agent: ${userAgent}`, `X-Forwarded-For: ${address}`];
  if (referrer) headers.push(`Referer: ${referrer}`);
  return [`GET /k${link}${query ? `?${query}` : ''} HTTP/1.1`, ...headers, '', ''].join('\r\n');
}

async function fill({ client }: Platform, file: string, skip: number, seconds: number): Promise<number> {
  const output = await runTool('wrk', [
    ...['--threads', '1', '--connections', String(connections), '--duration', `${seconds}s`],
    ...['--script', fileURLToPath(new URL('replay.lua', import.meta.url))],
    ...[`http://127.0.0.1:${client.target.visitorPort}`, '--', file, String(skip)],
  ]);
  return JSON.parse(output.trim().split('\n').at(-1)!).perSecond;
}
