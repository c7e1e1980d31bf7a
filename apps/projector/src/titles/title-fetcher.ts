import { Inject, Injectable } from '@nestjs/common';
import { domainAggregate } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { Outbound, OutboundError, type OutboundFailure, type OutboundResponse, retryAfterMs } from '@waypost/outbound';
import { hostOf } from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';
import { headWatcher, pageTitle } from './page-title';

export type Fetched = { title: string } | { cause: string; retry?: { afterMs: number } };

const bounds = { timeoutMs: 10_000, maxBytes: 1024 * 1024, redirects: 10 };
const passing = new Set<OutboundFailure>(['dns', 'connection', 'timeout']);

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
      return titleIn(await this.page(url, signal));
    } catch (error) {
      if (!(error instanceof OutboundError)) throw error;
      return { cause: error.message, retry: passing.has(error.failure) ? { afterMs: 0 } : undefined };
    }
  }

  /** The platform's own links are passed with HEAD, which no statistic counts. */
  private async page(url: string, signal: AbortSignal): Promise<OutboundResponse> {
    const request = { ...bounds, signal, headers: { accept: 'text/html, */*;q=0.1' }, enough: headWatcher() };
    const method = async (hop: URL): Promise<'HEAD' | 'GET'> => ((await this.isOwn(hop)) ? 'HEAD' : 'GET');
    const response = await this.outbound.request({ ...request, url, method });
    // A page that guards a link, such as its password form, is no-store. Its title is not the destination's.
    const isOwnPage = response.method === 'HEAD' && response.status === 200;
    if (!isOwnPage || response.headers['cache-control']?.includes('no-store')) return response;
    return this.outbound.request({ ...request, url: response.url.href, redirects: 0 });
  }

  private async isOwn(url: URL): Promise<boolean> {
    if (url.port !== '' && url.port !== this.base.port) return false;
    const host = hostOf(url.host);
    return host === hostOf(this.base.host) || (await this.streams.load(domainAggregate, host)).state !== undefined;
  }
}

function titleIn({ status, headers, body }: OutboundResponse): Fetched {
  if (status < 200 || status >= 300) {
    const mayPass = status === 408 || status === 429 || status >= 500;
    const retry = mayPass ? { afterMs: retryAfterMs(headers['retry-after']) ?? 0 } : undefined;
    return { cause: `The answer was ${status}`, retry };
  }
  const type = headers['content-type'] ?? 'text/html';
  const title = /^\s*(text\/html|application\/xhtml\+xml)/i.test(type) ? pageTitle(body, type) : undefined;
  return title === undefined ? { cause: 'The answer holds no title' } : { title };
}
