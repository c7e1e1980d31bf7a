import { createHash } from 'node:crypto';
import { Injectable, Logger } from '@nestjs/common';
import { Database, isOutage, sqlStateOf } from '@waypost/database';
import { type Actor, type Domain, keepProvidedLink, providedLinkAggregate, type Provider } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { LogLine } from '@waypost/logging';
import { Outbound, OutboundError } from '@waypost/outbound';
import { sql } from 'kysely';
import type { Caller } from '../base/auth/caller';
import { providerLimits } from './limits';
import { ProviderFailure, requestFor, shortUrlIn } from './services';

const { timeoutMs, maxResponseBytes } = providerLimits;
const lockNotAvailable = '55P03';

interface ShortenRequest {
  id: string;
  domain: string;
  provider: Provider;
  url: string;
  actor: Actor;
}

/** Asks a domain's outside shortener, once for each URL. */
@Injectable()
export class ProvidedLinks {
  private readonly logger = new Logger('Providers');
  /** Concurrent callers share one request and its failure. Behind a mutex, each would wait out a timeout of its own. */
  private readonly inFlight = new Map<string, Promise<string>>();

  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly outbound: Outbound,
  ) {}

  /** Returns neither field for a domain without a provider. A failure is not cached. */
  async get(
    { name, settings }: Domain,
    url: string,
    { actor, requestId }: Caller,
  ): Promise<{ shortUrl?: string; failure?: string }> {
    const { provider } = settings;
    if (!provider) return {};
    const id = streamIdOf(name, provider, url);
    try {
      const stored = await this.storedShortUrl(id);
      return { shortUrl: stored ?? (await this.askOnce({ id, domain: name, provider, url, actor })) };
    } catch (error) {
      const failure = failureOf(error);
      const msg = `The provider of the domain ${name} gave no short link: ${failure}`;
      this.logger.warn(new LogLine({ msg, requestId }));
      return { failure };
    }
  }

  private async storedShortUrl(id: string): Promise<string | undefined> {
    return (await this.streams.load(providedLinkAggregate, id)).state?.shortUrl;
  }

  private askOnce(request: ShortenRequest): Promise<string> {
    const result =
      this.inFlight.get(request.id) ?? this.askUnderLock(request).finally(() => this.inFlight.delete(request.id));
    this.inFlight.set(request.id, result);
    return result;
  }

  /** The advisory lock stops other processes from asking too. It holds a connection of a dedicated pool. */
  private askUnderLock(request: ShortenRequest): Promise<string> {
    return this.database.transaction().execute(async (transaction) => {
      await sql`select set_config('lock_timeout', ${String(timeoutMs)}, true)`.execute(transaction);
      await sql`select pg_advisory_xact_lock(hashtextextended(${request.id}, 0))`.execute(transaction);
      return (await this.storedShortUrl(request.id)) ?? this.ask(request);
    });
  }

  private async ask({ id, domain, provider, url, actor }: ShortenRequest): Promise<string> {
    const token = (await this.store.secrets([provider.tokenId])).get(provider.tokenId);
    if (token === undefined) throw new ProviderFailure('its token has just been replaced');
    const request = { ...requestFor(provider, token, url), timeoutMs, maxBytes: maxResponseBytes };
    const { status, body } = await this.outbound.request(request);
    const link = { domain, provider: provider.type, url, shortUrl: shortUrlIn(provider.type, status, body) };
    const { state = link } = await this.streams.execute(providedLinkAggregate, id, { actor }, (stored) => ({
      events: keepProvidedLink(stored, link),
    }));
    return state.shortUrl;
  }
}

/** This is a stream's id, so it must never change. It omits the token, so that stored links outlive a new token. */
function streamIdOf(name: string, { type, endpoint, domain, groupGuid }: Provider, url: string): string {
  return createHash('sha256')
    .update(JSON.stringify([name, type, endpoint, domain, groupGuid, url]))
    .digest('hex');
}

function failureOf(error: unknown): string {
  if (error instanceof ProviderFailure) return error.message;
  if (error instanceof OutboundError) return error.message.replace(/^./, (first) => first.toLowerCase());
  if (sqlStateOf(error) === lockNotAvailable || isOutage(error)) return 'its turn to be asked did not come in time';
  throw error;
}
