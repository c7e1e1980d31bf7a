import { Inject, Injectable } from '@nestjs/common';
import { BatchLoader } from '@waypost/concurrency';
import { type ApiKey, DomainError, type Person, type Principal } from '@waypost/domain';
import { SETTINGS, type Settings } from '@waypost/settings';
import type { FastifyRequest } from 'fastify';
import { ApiKeys } from './api-keys/api-keys';
import { BrowserSecurity } from './sessions/browser-security';
import { Sessions } from './sessions/sessions';
import { isSameToken } from './tokens';

export const adminKeyPrincipal: Principal = { id: 'admin-key', name: 'admin', role: 'admin' };

/** Nothing is cached, so a revocation or a new role takes effect in every process as soon as it is stored. */
@Injectable()
export class Authenticator {
  private readonly keyLoader = BatchLoader.ofSingleReads((secret) => this.keys.findBySecret(secret));

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly keys: ApiKeys,
    private readonly sessions: Sessions,
    private readonly browser: BrowserSecurity,
  ) {}

  async authenticate(request: FastifyRequest): Promise<Principal> {
    // Other schemes may be meant for a reverse proxy, so they are ignored and the cookie is tried.
    const secret = /^Bearer(?: +|$)(.*)/i.exec(request.headers.authorization ?? '')?.[1];
    if (secret !== undefined) return this.authenticateKey(secret);

    const token = this.browser.sessionTokenOf(request);
    if (token === undefined) {
      throw new DomainError('unauthenticated', 'Send an API key as "Authorization: Bearer <key>", or sign in.');
    }
    const person = await this.sessions.findPerson(token);
    if (!person) throw new DomainError('unauthenticated', 'This session has ended. Sign in again.');
    this.browser.checkCsrf(request);
    return personPrincipal(person);
  }

  private async authenticateKey(secret: string): Promise<Principal> {
    if (this.isAdminKey(secret)) return adminKeyPrincipal;
    const key = await this.keyLoader.load(secret);
    if (!key) throw new DomainError('unauthenticated', 'Authorization: this API key is not known, or was revoked.');
    return apiKeyPrincipal(key);
  }

  private isAdminKey(secret: string): boolean {
    const adminKey = this.settings.WAYPOST_ADMIN_KEY;
    return adminKey !== undefined && isSameToken(secret, adminKey);
  }
}

export function apiKeyPrincipal({ id, name, role, domains }: ApiKey): Principal {
  return { id, name, role, domains: domains ?? undefined };
}

export function personPrincipal({ id, name, role }: Person): Principal {
  return { id, name, role, isPerson: true };
}
