import { Injectable } from '@nestjs/common';
import { Database, type Tables } from '@waypost/database';
import { type ApiKey, apiKeyAggregate, fold, limits, DomainError, streamOf } from '@waypost/domain';
import { type Claim, type AppendOptions, EventStore, recordedOf } from '@waypost/event-store';
import { type Selectable, sql } from 'kysely';
import { Domains } from '../../base/hosts/domains';
import type { Principal } from '../../base/auth/principal';
import { digestOf, newToken } from '../tokens';
import { requireGrantable } from './reach';

/** Each live key claims the digest of its secret in this scope, in the transaction that creates it. */
const scope = 'api-key';

/** Lets people and secret scanners tell what they have found. */
const prefix = 'waypost_';

/** A signature with a timestamp can be checked only against the token itself, so these lie among the secrets. */
const yourlsTokens = 'yourls-';

interface NewSecret {
  secret: string;
  stored: Pick<AppendOptions, 'claims' | 'secrets'>;
}

@Injectable()
export class ApiKeys {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly domains: Domains,
  ) {}

  /** One query, and no join, which takes longer to plan than to run: every request pays for it. */
  async withSecret(secret: string): Promise<ApiKey | undefined> {
    if (!secret.startsWith(prefix)) return undefined;
    const { rows } = await sql<Selectable<Tables['events']>>`
      select * from events where stream = (select stream from claims where scope = ${scope} and name = ${digestOf(secret)})
      order by version`.execute(this.database);
    return fold(apiKeyAggregate, rows.map(recordedOf));
  }

  /** A signature does not say whose it is, so each token is tried. */
  async withYourlsToken(signs: (token: string) => boolean): Promise<ApiKey | undefined> {
    const found = (await this.allYourlsTokens()).find(({ value }) => signs(value));
    if (!found) return undefined;
    const stream = streamOf(apiKeyAggregate, found.id.slice(yourlsTokens.length));
    return fold(apiKeyAggregate, await this.store.readStreams([stream]));
  }

  async newSecret(): Promise<NewSecret> {
    await this.requireRoom();
    const secret = prefix + newToken();
    return { secret, stored: { claims: [{ scope, name: digestOf(secret) }] } };
  }

  /** Its claim only counts the key. It is no digest, so no bearer token can match it. */
  async newYourlsToken(keyId: string): Promise<NewSecret> {
    await this.requireRoom();
    if ((await this.allYourlsTokens()).length >= limits.yourlsKeys) {
      throw new DomainError('conflict', `There can be at most ${limits.yourlsKeys} YOURLS keys. Revoke one first.`);
    }
    const [id, secret] = [yourlsTokens + keyId, newToken()];
    return { secret, stored: { claims: [{ scope, name: id }], secrets: [{ id, value: secret }] } };
  }

  async forgetYourlsToken(keyId: string): Promise<void> {
    await this.database
      .deleteFrom('secrets')
      .where('id', '=', yourlsTokens + keyId)
      .execute();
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

  private allYourlsTokens(): Promise<{ id: string; value: string }[]> {
    return this.database.selectFrom('secrets').selectAll().where('id', '^@', yourlsTokens).execute();
  }

  private async requireRoom(): Promise<void> {
    if ((await this.store.countClaims(scope, limits.apiKeys)) < limits.apiKeys) return;
    throw new DomainError('conflict', `There can be at most ${limits.apiKeys} API keys. Revoke one first.`);
  }
}
