import { applyDecorators, SetMetadata } from '@nestjs/common';
import { ApiBearerAuth, ApiExtension } from '@nestjs/swagger';
import type { Role } from './principal';

export type Permission = Role | 'anyone';

export const PERMISSION = Symbol('permission');

/** The least role that may call a route. A route without this is closed to everyone. */
export function Permit(permission: Permission): MethodDecorator {
  const authentication = permission === 'anyone' ? [] : [ApiBearerAuth()];
  return applyDecorators(SetMetadata(PERMISSION, permission), ApiExtension('x-role', permission), ...authentication);
}
