import { createHash, createHmac } from 'node:crypto';
import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { DomainError, limits, type Principal } from '@waypost/domain';
import type { CommandContext } from '@waypost/event-store';
import type { FastifyRequest } from 'fastify';

declare module 'fastify' {
  interface FastifyRequest {
    principal?: Principal;
  }
}

/** Who sent a request, with its If-Match and Idempotency-Key headers. */
export interface Caller extends CommandContext {
  actor: Principal;
  requestId?: string;
}

export const Caller = createParamDecorator((_data: unknown, context: ExecutionContext): Caller => {
  const request = context.switchToHttp().getRequest<FastifyRequest>();
  const actor = request.principal;
  if (!actor) throw new Error('A route that anyone may call has no caller');
  const ifVersion = versionsIn(request.headers['if-match']);
  return { actor, requestId: request.id, ifVersion, idempotency: idempotencyOf(request, actor) };
});

function versionsIn(ifMatch: string | undefined): number[] | undefined {
  if (ifMatch === undefined || ifMatch.trim() === '*') return undefined;
  // Weak ETags are accepted, because compressing proxies weaken them. A malformed one is NaN, and matches nothing.
  return ifMatch.split(',').map((tag) => Number(/^(?:W\/)?"?(\d+)"?$/.exec(tag.trim())?.[1]));
}

function idempotencyOf(request: FastifyRequest, actor: Principal): CommandContext['idempotency'] {
  const key = request.headers['idempotency-key'];
  if (key === undefined || request.method !== 'POST') return undefined;
  if (typeof key !== 'string' || key === '' || key.length > limits.idempotencyKey) {
    throw DomainError.invalid('Idempotency-Key', `must be 1 to ${limits.idempotencyKey} characters long`);
  }
  // The body may hold a password, so its digest is an HMAC under the idempotency key, which is never stored.
  const content = JSON.stringify([request.url, request.body], withSortedKeys);
  return {
    key: createHash('sha256').update(`${actor.id}\n${key}`).digest('base64url'),
    fingerprint: createHmac('sha256', key).update(content).digest('base64url'),
  };
}

function withSortedKeys(_name: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
