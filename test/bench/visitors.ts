import { randomInt } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { drained } from '../clicks/made-clicks';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { makeScratchFolder, removeFolder } from '../support/scratch';
import { sum } from './benchmark';
import { destinationPrefix, traffic, type Visit } from './traffic';
import { checkAnswers, type Load, runWrk, visitKeys } from './wrk';

const sampleSize = 200;
const distinctRequests = 200_000;
export const countingDeadlineMs = 600_000;

/** Sends visitors to the links `k0`, `k1`, … and counts them, so that every answer and click can be checked. */
export class Visitors {
  private readonly loads: Load[] = [];
  private sampled = 0;
  private folder: string | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly links: number,
  ) {}

  /** One browser, and every link equally often. */
  async uniform(seconds: number): Promise<Load> {
    return this.track(await visitKeys(this.port, seconds, this.links, destinationPrefix));
  }

  /** The mix of {@link traffic}. The platform must trust 127.0.0.1 as a proxy. */
  async varied(seconds: number): Promise<Load> {
    return this.track(await this.replayTo(this.port, seconds));
  }

  /** The same requests for another server. */
  replayTo(port: number, seconds: number): Promise<Load> {
    if (!this.folder) {
      const requests = Array.from({ length: distinctRequests }, traffic(this.links)).map(requestOf);
      writeFileSync(join((this.folder = makeScratchFolder()), 'requests'), requests.join(''));
    }
    return runWrk('replay', port, seconds, [join(this.folder, 'requests'), this.total('sent')]);
  }

  /** Checks the answers so far, a sample's whole destinations, and that every click is counted. Starts the projector. */
  async check(): Promise<string[]> {
    const failures = [...checkAnswers(this.loads), ...(await this.checkDestinations())];
    await this.platform.start('projector');
    // wrk hangs up on the requests in flight when a round ends. Those may have been served, so the count is a range.
    const [answered, sent] = [this.total('answered'), this.total('sent')];
    await this.untilCounted();
    const counted = await this.counted();
    console.log(`Clicks: ${counted} counted; ${answered} redirects received of ${sent} requested`);
    return counted >= answered && counted <= sent ? failures : [...failures, 'the clicks do not match the redirects'];
  }

  /** Waits until the statistics hold as many clicks as were answered. */
  async untilCounted(): Promise<void> {
    await drained(this.platform, countingDeadlineMs);
    await eventually(async () => {
      const [{ position }] = await this.platform.sql('select position from click_counter');
      if (Number(position) < this.total('answered')) throw new Error('Clicks are still to be counted');
    }, countingDeadlineMs);
  }

  close(): void {
    if (this.folder) removeFolder(this.folder);
  }

  private get port(): number {
    return this.platform.client.target.visitorPort;
  }

  private track(load: Load): Load {
    this.loads.push(load);
    return load;
  }

  private total(figure: 'sent' | 'answered'): number {
    return this.sampled + sum(this.loads.map((load) => load[figure]));
  }

  private async counted(): Promise<number> {
    const { clicks, bots } = await this.platform.client.get('/v1/stats');
    return Number(clicks) + Number(bots);
  }

  private async checkDestinations(): Promise<string[]> {
    let wrong = 0;
    for (let visits = 0; visits < sampleSize; visits++, this.sampled++) {
      const index = randomInt(this.links);
      const { status, headers } = await this.platform.client.visit(`/k${index}`);
      if (status !== 302 || headers.location !== `${destinationPrefix}${index}`) wrong++;
    }
    return wrong === 0 ? [] : [`${wrong} of ${sampleSize} sampled links did not lead to their own destination`];
  }
}

function requestOf({ link, query, address, userAgent, referrer }: Visit): string {
  const headers = ['Host: localhost', `User-Agent: ${userAgent}`, `X-Forwarded-For: ${address}`];
  if (referrer) headers.push(`Referer: ${referrer}`);
  return [`GET /k${link}${query ? `?${query}` : ''} HTTP/1.1`, ...headers, '', ''].join('\r\n');
}
