import { z } from 'zod';

/** Each role may do what the ones before it may. */
export const roles = ['viewer', 'author', 'editor', 'admin'] as const;
export type Role = (typeof roles)[number];

export const roleSchema = z.enum(roles, `must be one of ${roles.join(', ')}`);
