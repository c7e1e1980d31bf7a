import { createHash, timingSafeEqual } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { Refusal } from '@waypost/domain';
import { SETTINGS, type Settings } from '@waypost/settings';
import type { FastifyRequest } from 'fastify';
import type { Principal } from './principal';

const adminKeyHolder: Principal = { id: 'admin-key', name: 'admin', role: 'admin' };

@Injectable()
export class Authenticator {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  identify(request: FastifyRequest): Principal {
    const key = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (key === undefined) throw new Refusal('unauthenticated', 'Send an API key as "Authorization: Bearer <key>".');
    const adminKey = this.settings.WAYPOST_ADMIN_KEY;
    if (adminKey !== undefined && timingSafeEqual(digest(key), digest(adminKey))) return adminKeyHolder;
    throw new Refusal('unauthenticated', 'Authorization: this API key is not known.');
  }
}

function digest(key: string): Buffer {
  return createHash('sha256').update(key).digest();
}
