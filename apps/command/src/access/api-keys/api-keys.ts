import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { type ApiKey, apiKeyAggregate, fold, limits, Refusal, streamOf } from '@waypost/domain';
import { type Claim, EventStore, recordedOf } from '@waypost/event-store';
import { Domains } from '../../domains/domains';
import type { Principal } from '../principal';
import { digestOf, newToken } from '../tokens';
import { requireGrantable } from './reach';

/** Each live key claims the digest of its secret in this scope, in the transaction that creates it. */
const scope = 'api-key';

/** Lets people and secret scanners tell what they have found. */
const prefix = 'waypost_';

@Injectable()
export class ApiKeys {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly domains: Domains,
  ) {}

  /** One query, because every request pays for it. */
  async withSecret(secret: string): Promise<ApiKey | undefined> {
    if (!secret.startsWith(prefix)) return undefined;
    const rows = await this.database
      .selectFrom('claims')
      .innerJoin('events', 'events.stream', 'claims.stream')
      .selectAll('events')
      .where('scope', '=', scope)
      .where('name', '=', digestOf(secret))
      .orderBy('version')
      .execute();
    return fold(apiKeyAggregate, rows.map(recordedOf));
  }

  async newSecret(): Promise<{ secret: string; claim: Claim }> {
    if ((await this.store.countClaims(scope, limits.apiKeys)) >= limits.apiKeys) {
      throw new Refusal('conflict', `There can be at most ${limits.apiKeys} API keys. Revoke one first.`);
    }
    const secret = prefix + newToken();
    return { secret, claim: { scope, name: digestOf(secret) } };
  }

  claimsOf(id: string): Promise<(Claim & { stream: string })[]> {
    const claims = this.database.selectFrom('claims').selectAll().where('scope', '=', scope);
    return claims.where('stream', '=', streamOf(apiKeyAggregate, id)).execute();
  }

  /** The domains that a principal gives to a key, as they are stored. Those it `has` may have been deleted since. */
  async grant(principal: Principal, hosts: string[] | null, has: string[] | null = null): Promise<string[] | null> {
    const names = hosts?.map((host, index) => this.domains.nameOf(host, `domains.${index}`)) ?? null;
    requireGrantable(principal, names);
    if (!names) return null;
    for (const [index, name] of names.entries()) {
      if (!has?.includes(name)) await this.domains.require(name, `domains.${index}`);
    }
    return [...new Set(names)].sort();
  }
}
