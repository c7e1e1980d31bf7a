import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { requireAllDomains } from '@waypost/domain';
import type { FastifyRequest } from 'fastify';

/** A webhook receives the events of every domain, so a key that is limited to some may not read or change one. */
@Injectable()
export class AllDomainsGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { principal } = context.switchToHttp().getRequest<FastifyRequest>();
    if (!principal) return false;
    requireAllDomains(principal);
    return true;
  }
}
