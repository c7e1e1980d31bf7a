import { z } from 'zod';

/** Each role has all the rights of the roles before it. */
export const roles = ['viewer', 'author', 'editor', 'admin'] as const;
export type Role = (typeof roles)[number];

export const roleSchema = z.enum(roles, `must be one of ${roles.join(', ')}`);
