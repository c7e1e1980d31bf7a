import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { hostBackoffMs, type RequestResult, shouldRetryWithGet } from '@waypost/domain';
import { Jobs } from '@waypost/jobs';
import { Outbound, OutboundError, retryAfterMs } from '@waypost/outbound';
import { SETTINGS, type Settings } from '@waypost/settings';
import { linkCheckJobLimits } from '../limits';
import { DueChecks } from './due-checks';
import { HostRateLimiter } from './host-rate-limiter';

const { concurrency, timeoutMs, redirects } = linkCheckJobLimits;

/** Each job checks one destination on one host, and a host has one job at a time. A slow host thus takes one worker. */
@Injectable()
export class CheckJobs {
  readonly wake: () => void;
  private readonly gapMs: number;

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly hosts: HostRateLimiter,
    private readonly checks: DueChecks,
    private readonly outbound: Outbound,
    jobs: Jobs,
  ) {
    this.gapMs = settings.WAYPOST_LINK_CHECK_GAP_MS;
    this.wake = jobs.poll<string>('link-checks', {
      concurrency,
      due: async (limit) => (await hosts.due(limit)).map((host) => ({ id: `host-${host}`, data: host })),
      run: ({ data }, stopping) => this.checkNextOn(data, stopping),
    });
  }

  private async checkNextOn(host: string, stopping: AbortSignal): Promise<void> {
    if (!(await this.hosts.acquire(host, 3 * timeoutMs + 2 * this.gapMs))) return;
    let cooldownMs = this.gapMs;
    try {
      const check = await this.checks.next(host);
      if (check) {
        const result = await this.probe(check.url, stopping);
        cooldownMs = Math.max(cooldownMs, hostBackoffMs(result));
        await this.checks.record(check, result);
      } else cooldownMs = 0;
    } finally {
      await this.hosts.release(host, cooldownMs);
    }
    if (cooldownMs === this.gapMs) setTimeout(this.wake, cooldownMs).unref();
  }

  private async probe(url: string, signal: AbortSignal): Promise<RequestResult> {
    const head = await this.request('HEAD', url, signal);
    if (!shouldRetryWithGet(head)) return head;
    await sleep(this.gapMs, undefined, { signal });
    return this.request('GET', url, signal);
  }

  private async request(method: 'HEAD' | 'GET', url: string, signal: AbortSignal): Promise<RequestResult> {
    try {
      const { status, headers } = await this.outbound.request({ url, method, timeoutMs, redirects, signal });
      return { status, error: null, retryAfterMs: retryAfterMs(headers['retry-after']) };
    } catch (error) {
      if (!(error instanceof OutboundError)) throw error;
      return { status: null, error: error.failure };
    }
  }
}
