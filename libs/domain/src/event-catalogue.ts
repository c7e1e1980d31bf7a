import { apiKeyEvents } from './access/api-key';
import { personEvents } from './access/person';
import { domainEvents } from './domains/domain';
import { providedLinkEvents } from './domains/provided-link';
import type { EventOf } from './event-schema';
import { linkEvents } from './links/link-events';
import { pageEvents } from './pages/page';
import { rewriteTagEvents } from './rules/rewrite-tag';
import { ruleEvents } from './rules/rule';
import { keysOfTable } from './values';
import { webhookEvents } from './webhooks/webhook';

/** The schema of the data of every event type. */
export const eventDataSchemas = {
  ...linkEvents,
  ...domainEvents,
  ...providedLinkEvents,
  ...ruleEvents,
  ...rewriteTagEvents,
  ...pageEvents,
  ...apiKeyEvents,
  ...personEvents,
  ...webhookEvents,
};

export type WaypostEvent = EventOf<typeof eventDataSchemas>;
export type EventType = WaypostEvent['type'];

export const eventTypes = keysOfTable(eventDataSchemas);

type Upcast = (data: object) => object;

/**
 * The steps that bring the older shapes of an event type up to date: the first turns schema version 1 into 2, and so
 * on. Stored events are never edited, so a step is never removed.
 */
const upcasts: Partial<Record<EventType, Upcast[]>> = {};

const upcastsByType = new Map<string, Upcast[]>(eventTypes.map((type) => [type, upcasts[type] ?? []]));

export class UnknownEvent extends Error {
  constructor(type: string, schemaVersion: number) {
    super(`The log holds an event that only a newer Waypost knows: ${type}, schema version ${schemaVersion}`);
  }
}

function stepsOf(type: string, schemaVersion = 1): Upcast[] {
  const steps = upcastsByType.get(type);
  if (!steps || schemaVersion > steps.length + 1) throw new UnknownEvent(type, schemaVersion);
  return steps.slice(schemaVersion - 1);
}

export function schemaVersionOf(type: string): number {
  return stepsOf(type).length + 1;
}

export function upcast(type: string, schemaVersion: number, data: object): object {
  return stepsOf(type, schemaVersion).reduce((shape, step) => step(shape), data);
}
