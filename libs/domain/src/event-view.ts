import { z } from 'zod';
import type { Recorded } from './aggregate';
import { eventDataSchemas, type EventType, eventTypes, type WaypostEvent } from './event-catalogue';

export const eventEnvelopeSchema = z.object({
  id: z.string().describe("The event's position in the log."),
  stream: z.string().describe('What it happened to, such as link-<id> or domain-<host>.'),
  version: z.int().describe('Counts the events of a stream from 1.'),
  at: z.iso.datetime(),
  actor: z.string(),
  actorId: z.string(),
});

/** An event as the API, webhooks and Kafka show it. */
export type EventView = z.output<typeof eventEnvelopeSchema> & WaypostEvent;

export const eventDataDescription =
  'An event that creates something holds every setting that existed at the time. One that changes something holds the settings that changed.';

const componentOf = (type: EventType): string => `${type}Event`;
const mapping = Object.fromEntries(eventTypes.map((type) => [type, `#/components/schemas/${componentOf(type)}`]));

/** Lazy, so that no app spends start-up time on it. The compiler cannot see that each type gets its own data. */
export const eventViewSchema = z
  .lazy(() =>
    z.xor(
      eventTypes.map((type) =>
        eventEnvelopeSchema
          .extend({ type: z.literal(type), data: eventDataSchemas[type] })
          .meta({ id: componentOf(type) }),
      ),
    ),
  )
  .meta({
    id: 'Event',
    description: eventDataDescription,
    discriminator: { propertyName: 'type', mapping },
  }) as z.ZodType<EventView>;

/** The data is not parsed. The log holds only what decisions made, and refuses to read a type that it does not know. */
export function eventView({ position, stream, version, type, at, actor, data }: Recorded): EventView {
  return { id: String(position), stream, version, type, at, actor: actor.name, actorId: actor.id, data } as EventView;
}
