import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { DomainError } from '@waypost/domain';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Authenticator } from './authenticator';
import { PERMISSION, type Permission } from '../base/auth/permit';
import { hasRole } from '../base/auth/principal';

@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly authenticator: Authenticator,
  ) {}

  /** Nest runs its guards after the body is parsed, which would let a stranger fill the memory with uploads. */
  runBeforeBodies(fastify: FastifyInstance): void {
    fastify.addHook('onRequest', async (request) => {
      const { permission } = request.routeOptions.config;
      if (permission !== undefined) await this.admit(request, permission);
      // A body can be held back for minutes, to outlast a revocation. Such a request is judged again when it is whole.
      if (!request.raw.complete) request.principal = undefined;
    });
  }

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const permission = this.reflector.get<Permission | undefined>(PERMISSION, context.getHandler());
    if (permission === undefined) throw new Error(`The route ${context.getHandler().name} declares no permission`);
    await this.admit(context.switchToHttp().getRequest<FastifyRequest>(), permission);
    return true;
  }

  private async admit(request: FastifyRequest, permission: Permission): Promise<void> {
    if (permission === 'anyone') return;
    const principal = (request.principal ??= await this.authenticator.identify(request));
    if (hasRole(principal, permission)) return;
    throw new DomainError('forbidden', `This takes the ${permission} role, and yours is ${principal.role}.`);
  }
}
