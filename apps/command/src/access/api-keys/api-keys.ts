import { Injectable } from '@nestjs/common';
import { Database, type Tables } from '@waypost/database';
import {
  type ApiKey,
  apiKeyAggregate,
  type ApiKeyKind,
  fold,
  limits,
  type Principal,
  requireGrantableDomains,
  requireRoomForApiKey,
  requireRoomForYourlsKey,
  streamOf,
} from '@waypost/domain';
import { type AppendOptions, type Claim, EventStore, recordedOf } from '@waypost/event-store';
import { type Selectable, sql } from 'kysely';
import { Domains } from '../../base/hosts/domains';
import { digestOf, newToken } from '../tokens';

/** Each live key claims the digest of its secret in this scope, in the transaction that creates it. */
const scope = 'api-key';

/** Lets people and secret scanners recognise a leaked key. */
const secretPrefix = 'waypost_';

/** A signature with a timestamp can be checked only against the token itself, so tokens are stored as secrets. */
const yourlsIdPrefix = 'yourls-';

@Injectable()
export class ApiKeys {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly domains: Domains,
  ) {}

  /** Every request runs this, so it is one query. It avoids a join, which takes longer to plan than to run. */
  async findBySecret(secret: string): Promise<ApiKey | undefined> {
    if (!secret.startsWith(secretPrefix)) return undefined;
    const { rows } = await sql<Selectable<Tables['events']>>`
      select * from events where stream = (select stream from claims where scope = ${scope} and name = ${digestOf(secret)})
      order by version`.execute(this.database);
    return fold(apiKeyAggregate, rows.map(recordedOf));
  }

  /** A signature does not name its key, so each token is tried. */
  async findByYourlsSignature(matchesSignature: (token: string) => boolean): Promise<ApiKey | undefined> {
    const found = (await this.allYourlsTokens()).find(({ value }) => matchesSignature(value));
    if (!found) return undefined;
    const stream = streamOf(apiKeyAggregate, found.id.slice(yourlsIdPrefix.length));
    return fold(apiKeyAggregate, await this.store.readStreams([stream]));
  }

  async newSecret(
    keyId: string,
    kind: ApiKeyKind | undefined,
  ): Promise<{ secret: string; appendOptions: AppendOptions }> {
    requireRoomForApiKey(await this.store.countClaims(scope, limits.apiKeys));
    if (kind !== 'yourls') {
      const secret = secretPrefix + newToken();
      return { secret, appendOptions: { claims: [{ scope, name: digestOf(secret) }] } };
    }
    requireRoomForYourlsKey((await this.allYourlsTokens()).length);
    const [id, secret] = [yourlsIdPrefix + keyId, newToken()];
    // This claim only makes the key count towards the limit. It is not a digest, so no bearer token can match it.
    return { secret, appendOptions: { claims: [{ scope, name: id }], secrets: [{ id, value: secret }] } };
  }

  async deleteYourlsToken(keyId: string): Promise<void> {
    await this.database
      .deleteFrom('secrets')
      .where('id', '=', yourlsIdPrefix + keyId)
      .execute();
  }

  claimsOf(id: string): Promise<(Claim & { stream: string })[]> {
    const claims = this.database.selectFrom('claims').selectAll().where('scope', '=', scope);
    return claims.where('stream', '=', streamOf(apiKeyAggregate, id)).execute();
  }

  /** Returns the stored names of the domains to grant. A key may keep `current` domains that have been deleted. */
  async resolveDomains(
    principal: Principal,
    hosts: string[] | null,
    current: string[] | null = null,
  ): Promise<string[] | null> {
    const names = hosts?.map((host, index) => this.domains.nameOf(host, `domains.${index}`)) ?? null;
    requireGrantableDomains(principal, names);
    if (!names) return null;
    for (const [index, name] of names.entries()) {
      if (!current?.includes(name)) await this.domains.require(name, `domains.${index}`);
    }
    return [...new Set(names)].sort();
  }

  private allYourlsTokens(): Promise<{ id: string; value: string }[]> {
    return this.database.selectFrom('secrets').selectAll().where('id', '^@', yourlsIdPrefix).execute();
  }
}
