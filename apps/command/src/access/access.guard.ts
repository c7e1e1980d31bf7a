import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { DomainError, hasRole } from '@waypost/domain';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Permission } from '../base/auth/permit';
import { Authenticator } from './authenticator';

@Injectable()
export class AccessGuard implements CanActivate {
  constructor(private readonly authenticator: Authenticator) {}

  /** Nest runs its guards only after the body is parsed, which would let anyone fill the memory with uploads. */
  runBeforeBodyParsing(fastify: FastifyInstance): void {
    fastify.addHook('onRequest', async (request) => {
      const { permission } = request.routeOptions.config;
      if (permission !== undefined) await this.authorize(request, permission);
      // A client could delay its body until after its key is revoked, so it is authenticated again once that arrives.
      if (!request.raw.complete) request.principal = undefined;
    });
  }

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const { permission } = request.routeOptions.config;
    if (permission === undefined) throw new Error(`The route ${context.getHandler().name} declares no permission`);
    await this.authorize(request, permission);
    return true;
  }

  private async authorize(request: FastifyRequest, permission: Permission): Promise<void> {
    if (permission === 'anyone') return;
    const principal = (request.principal ??= await this.authenticator.authenticate(request));
    if (hasRole(principal, permission)) return;
    throw new DomainError('forbidden', `This takes the ${permission} role, and yours is ${principal.role}.`);
  }
}
