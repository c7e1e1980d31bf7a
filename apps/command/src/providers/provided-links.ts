import { createHash } from 'node:crypto';
import { Injectable, Logger } from '@nestjs/common';
import { LogLine } from '@waypost/logging';
import { Database, isOutage, sqlStateOf } from '@waypost/database';
import { type Actor, type Domain, keepProvidedLink, providedLinkAggregate, type Provider } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { Outbound, OutboundError } from '@waypost/outbound';
import { sql } from 'kysely';
import type { Caller } from '../base/auth/caller';
import { ProviderFailure, requestFor, shortUrlIn } from './services';

const timeoutMs = 5000;
const largestAnswer = 256 * 1024;
const lockNotAvailable = '55P03';

interface Question {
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
  /** The questions under way, which callers in this process share. */
  private readonly asking = new Map<string, Promise<string>>();

  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly outbound: Outbound,
  ) {}

  /** Gives neither for a domain without a provider. A failure is not remembered. */
  async get(
    { name, settings }: Domain,
    url: string,
    { actor, requestId }: Caller,
  ): Promise<{ shortUrl?: string; failure?: string }> {
    const { provider } = settings;
    if (!provider) return {};
    const id = idOfQuestion(name, provider, url);
    try {
      return { shortUrl: (await this.kept(id)) ?? (await this.share({ id, domain: name, provider, url, actor })) };
    } catch (error) {
      const failure = failureOf(error);
      this.logger.warn(
        new LogLine({ msg: `The provider of the domain ${name} gave no short link: ${failure}`, requestId }),
      );
      return { failure };
    }
  }

  private async kept(id: string): Promise<string | undefined> {
    return (await this.streams.load(providedLinkAggregate, id)).state?.shortUrl;
  }

  private share(question: Question): Promise<string> {
    const answer = this.asking.get(question.id) ?? this.inTurn(question).finally(() => this.asking.delete(question.id));
    this.asking.set(question.id, answer);
    return answer;
  }

  /** The lock keeps other processes from asking too. Its connection is from a pool that no command needs. */
  private inTurn(question: Question): Promise<string> {
    return this.database.transaction().execute(async (locked) => {
      await sql`select set_config('lock_timeout', ${String(timeoutMs)}, true)`.execute(locked);
      await sql`select pg_advisory_xact_lock(hashtextextended(${question.id}, 0))`.execute(locked);
      return (await this.kept(question.id)) ?? this.ask(question);
    });
  }

  private async ask({ id, domain, provider, url, actor }: Question): Promise<string> {
    const token = (await this.store.secrets([provider.tokenId])).get(provider.tokenId);
    if (token === undefined) throw new ProviderFailure('its token has just been replaced');
    const request = { ...requestFor(provider, token, url), timeoutMs, maxBytes: largestAnswer };
    const { status, body } = await this.outbound.request(request);
    const link = { domain, provider: provider.type, url, shortUrl: shortUrlIn(provider.type, status, body) };
    const { state = link } = await this.streams.execute(providedLinkAggregate, id, { actor }, (kept) => ({
      events: keepProvidedLink(kept, link),
    }));
    return state.shortUrl;
  }
}

/** Names a stream, so it must never change. A new token keeps the answers, and another service is asked anew. */
function idOfQuestion(name: string, { type, endpoint, domain, groupGuid }: Provider, url: string): string {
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
