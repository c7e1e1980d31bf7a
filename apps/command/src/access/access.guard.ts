import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Refusal } from '@waypost/domain';
import type { FastifyRequest } from 'fastify';
import { Authenticator } from './authenticator';
import { PERMISSION, type Permission } from './permit';
import { hasRole } from './principal';

@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly authenticator: Authenticator,
  ) {}

  canActivate(context: ExecutionContext): boolean {
    const permission = this.reflector.get<Permission | undefined>(PERMISSION, context.getHandler());
    if (permission === undefined) throw new Error(`The route ${context.getHandler().name} declares no permission`);
    if (permission === 'anyone') return true;

    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const principal = (request.principal = this.authenticator.identify(request));
    if (hasRole(principal, permission)) return true;
    throw new Refusal('forbidden', `This takes the ${permission} role, and yours is ${principal.role}.`);
  }
}
