import { applyDecorators } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { FASTIFY_ROUTE_CONFIG_METADATA } from '@nestjs/platform-fastify/constants.js';
import { ApiBearerAuth, ApiCookieAuth, ApiExtension } from '@nestjs/swagger';
import type { Role } from '@waypost/domain';

export type Permission = Role | 'anyone';

declare module 'fastify' {
  interface FastifyContextConfig {
    permission?: Permission;
  }
}

/**
 * Sets the lowest role that may call a route. A route without it is closed to everyone. Put it above any
 * `@RouteConfig`, which would otherwise overwrite it.
 */
export function Permit(permission: Permission): MethodDecorator {
  const authentication = permission === 'anyone' ? [] : [ApiBearerAuth(), ApiCookieAuth('session')];
  return applyDecorators(addToRouteConfig(permission), ApiExtension('x-role', permission), ...authentication);
}

function addToRouteConfig(permission: Permission): MethodDecorator {
  return (target, name, descriptor) => {
    const config = Reflect.getMetadata(FASTIFY_ROUTE_CONFIG_METADATA, descriptor.value as object) as object | undefined;
    RouteConfig({ ...config, permission })(target, name, descriptor);
  };
}
