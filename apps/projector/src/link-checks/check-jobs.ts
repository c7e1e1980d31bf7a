import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { Jobs } from '@waypost/jobs';
import { Outbound, OutboundError, retryAfterMs } from '@waypost/outbound';
import { SETTINGS, type Settings } from '@waypost/settings';
import { DueChecks } from './due-checks';
import { HostTurns } from './host-turns';
import { needsGet, type Observation, pauseOf } from './verdict';

const concurrency = 50;
const bounds = { timeoutMs: 15_000, redirects: 10 };

/** A job is one host's turn, in which one of its destinations is checked. A slow host so holds one slot at most. */
@Injectable()
export class CheckJobs {
  readonly wake: () => void;
  private readonly gapMs: number;

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly hosts: HostTurns,
    private readonly checks: DueChecks,
    private readonly outbound: Outbound,
    jobs: Jobs,
  ) {
    this.gapMs = settings.WAYPOST_LINK_CHECK_GAP_MS;
    this.wake = jobs.feed<string>('link-checks', {
      concurrency,
      due: async (limit) => (await hosts.due(limit)).map((host) => ({ id: `host-${host}`, data: host })),
      run: ({ data }, stopping) => this.takeTurn(data, stopping),
    });
  }

  private async takeTurn(host: string, stopping: AbortSignal): Promise<void> {
    if (!(await this.hosts.begin(host, 3 * bounds.timeoutMs + 2 * this.gapMs))) return;
    let restMs = this.gapMs;
    try {
      const check = await this.checks.next(host);
      if (check) {
        const observation = await this.observe(check.url, stopping);
        restMs = Math.max(restMs, pauseOf(observation));
        await this.checks.record(check, observation);
      } else restMs = 0;
    } finally {
      await this.hosts.end(host, restMs);
    }
    if (restMs === this.gapMs) setTimeout(this.wake, restMs).unref();
  }

  private async observe(url: string, signal: AbortSignal): Promise<Observation> {
    const head = await this.ask('HEAD', url, signal);
    if (!needsGet(head)) return head;
    await sleep(this.gapMs, undefined, { signal });
    return this.ask('GET', url, signal);
  }

  private async ask(method: 'HEAD' | 'GET', url: string, signal: AbortSignal): Promise<Observation> {
    try {
      const { status, headers } = await this.outbound.request({ ...bounds, url, method, signal });
      return { status, error: null, retryAfterMs: retryAfterMs(headers['retry-after']) };
    } catch (error) {
      if (!(error instanceof OutboundError)) throw error;
      return { status: null, error: error.failure };
    }
  }
}
