import { z } from 'zod';
import type { Recorded } from './aggregate';

export const eventViewSchema = z
  .object({
    id: z.string().describe("The event's position in the log."),
    stream: z.string().describe('What it happened to, such as link-<id> or domain-<host>.'),
    version: z.int(),
    type: z.string(),
    at: z.iso.datetime(),
    actor: z.string(),
    actorId: z.string(),
    data: z.record(z.string(), z.unknown()),
  })
  .meta({ id: 'Event' });

export type EventView = z.output<typeof eventViewSchema>;

export function eventView({ position, stream, version, type, at, actor, data }: Recorded): EventView {
  return { id: String(position), stream, version, type, at, actor: actor.name, actorId: actor.id, data: { ...data } };
}
