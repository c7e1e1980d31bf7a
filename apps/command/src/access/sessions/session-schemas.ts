import { roleSchema } from '@waypost/domain';
import { z } from 'zod';
import { CSRF_HEADER } from '../../base/auth/session-headers';

export const meSchema = z
  .object({
    id: z.string().describe('The authorId of your links, and the actorId of your events.'),
    kind: z.enum(['person', 'api-key']),
    name: z.string(),
    role: roleSchema,
    domains: z.array(z.string()).nullable().describe('Null for all.'),
  })
  .meta({ id: 'Me' });
export type Me = z.output<typeof meSchema>;

export const csrfHeader = { name: CSRF_HEADER, required: true, description: 'Any value.' };
