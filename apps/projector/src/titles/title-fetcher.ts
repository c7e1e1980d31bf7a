import { Inject, Injectable } from '@nestjs/common';
import { domainAggregate, type RequestResult } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { Outbound, OutboundError, type OutboundResponse, retryAfterMs } from '@waypost/outbound';
import { hostOf } from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';
import { titleLimits } from '../limits';
import { endOfHeadDetector, pageTitle } from './page-title';

export type Fetched = { title: string } | { cause: string; result: RequestResult };

const { timeoutMs, maxBytes, redirects } = titleLimits;

@Injectable()
export class TitleFetcher {
  private readonly base: URL;

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly outbound: Outbound,
    private readonly streams: Streams,
  ) {
    this.base = new URL(settings.WAYPOST_BASE_URL);
  }

  async fetch(url: string, signal: AbortSignal): Promise<Fetched> {
    try {
      return titleFrom(await this.fetchPage(url, signal));
    } catch (error) {
      if (!(error instanceof OutboundError)) throw error;
      return { cause: error.message, result: { status: null, error: error.failure } };
    }
  }

  /** Redirects through Waypost's own links are followed with HEAD, so that they are not counted as clicks. */
  private async fetchPage(url: string, signal: AbortSignal): Promise<OutboundResponse> {
    const headers = { accept: 'text/html, */*;q=0.1' };
    const request = { timeoutMs, maxBytes, headers, signal, stopWhen: endOfHeadDetector() };
    const method = async (hop: URL): Promise<'HEAD' | 'GET'> => ((await this.isOwnHost(hop)) ? 'HEAD' : 'GET');
    const response = await this.outbound.request({ url, method, redirects, ...request });
    // An interstitial page, such as a password form, is sent with no-store. Its title is not the destination's.
    const isOwnPage = response.method === 'HEAD' && response.status === 200;
    if (!isOwnPage || response.headers['cache-control']?.includes('no-store')) return response;
    return this.outbound.request({ url: response.url.href, ...request });
  }

  private async isOwnHost(url: URL): Promise<boolean> {
    if (url.port !== '' && url.port !== this.base.port) return false;
    const host = hostOf(url.host);
    return host === hostOf(this.base.host) || (await this.streams.load(domainAggregate, host)).state !== undefined;
  }
}

function titleFrom({ status, headers, body }: OutboundResponse): Fetched {
  const result = { status, error: null, retryAfterMs: retryAfterMs(headers['retry-after']) };
  if (status < 200 || status >= 300) return { cause: `The answer was ${status}`, result };
  const type = headers['content-type'] ?? 'text/html';
  const title = /^\s*(text\/html|application\/xhtml\+xml)/i.test(type) ? pageTitle(body, type) : undefined;
  return title === undefined ? { cause: 'The answer holds no title', result } : { title };
}
