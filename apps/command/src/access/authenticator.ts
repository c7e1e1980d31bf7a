import { Inject, Injectable } from '@nestjs/common';
import { BatchLoader } from '@waypost/concurrency';
import { type ApiKey, type Person, DomainError } from '@waypost/domain';
import { SETTINGS, type Settings } from '@waypost/settings';
import type { FastifyRequest } from 'fastify';
import { ApiKeys } from './api-keys/api-keys';
import type { Principal } from '../base/auth/principal';
import { Browser } from './sessions/browser';
import { Sessions } from './sessions/sessions';
import { isSameToken } from './tokens';

export const adminKeyHolder: Principal = { id: 'admin-key', name: 'admin', role: 'admin' };

/** Nothing is cached, so a revocation or a new role holds on every process as soon as it is stored. */
@Injectable()
export class Authenticator {
  private readonly keyReads = BatchLoader.ofSingleReads((secret) => this.keys.withSecret(secret));

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly keys: ApiKeys,
    private readonly sessions: Sessions,
    private readonly browser: Browser,
  ) {}

  async identify(request: FastifyRequest): Promise<Principal> {
    // Any other scheme is left to the cookie: it may be meant for a proxy in front.
    const secret = /^Bearer(?: +|$)(.*)/i.exec(request.headers.authorization ?? '')?.[1];
    if (secret !== undefined) return this.holderOf(secret);

    const token = this.browser.tokenOf(request);
    if (token === undefined) {
      throw new DomainError('unauthenticated', 'Send an API key as "Authorization: Bearer <key>", or sign in.');
    }
    const person = await this.sessions.personOf(token);
    if (!person) throw new DomainError('unauthenticated', 'This session has ended. Sign in again.');
    this.browser.refuseForgery(request);
    return principalOf(person);
  }

  private async holderOf(secret: string): Promise<Principal> {
    if (this.isAdminKey(secret)) return adminKeyHolder;
    const key = await this.keyReads.load(secret);
    if (!key) throw new DomainError('unauthenticated', 'Authorization: this API key is not known, or was revoked.');
    return keyHolder(key);
  }

  private isAdminKey(secret: string): boolean {
    const adminKey = this.settings.WAYPOST_ADMIN_KEY;
    return adminKey !== undefined && isSameToken(secret, adminKey);
  }
}

export function keyHolder({ id, name, role, domains }: ApiKey): Principal {
  return { id, name, role, domains: domains ?? undefined };
}

export function principalOf({ id, name, role }: Person): Principal {
  return { id, name, role, isPerson: true };
}
