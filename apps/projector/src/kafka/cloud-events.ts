import { clickView, type EnrichedClick, enrichedClickSchema } from '@waypost/click-store';
import { DEFAULT_DOMAIN, eventView, type Recorded } from '@waypost/domain';
import type { Message } from '@waypost/kafka';
import { z } from 'zod';

// docs/asyncapi.yaml describes these messages.

const clickType = 'waypost.Click';
const headers = { 'content-type': 'application/cloudevents+json; charset=UTF-8' };

const clickEventSchema = z.object({
  type: z.literal(clickType),
  defaultdomain: z.boolean().optional(),
  data: z.looseObject({ at: z.iso.datetime().transform((text) => Date.parse(text)) }),
});

/** `source` is WAYPOST_BASE_URL. */
export function eventMessage(event: Recorded, source: string): Message {
  const view = eventView(event);
  const attributes = { id: view.id, source, type: `waypost.${view.type}`, subject: view.stream, time: view.at };
  const dataref = `/v1/events?after=${event.position - 1}&limit=1`;
  return {
    key: view.stream,
    headers,
    value: cloudEvent({ ...attributes, data: view }),
    shorten: () => cloudEvent({ ...attributes, dataref, data: { ...view, data: undefined } }),
  };
}

/** Made as they are sent, so that a large load does not hold up the projector's other work. */
export function* clickMessages(clicks: EnrichedClick[], source: string): Generator<Message> {
  const defaultHost = new URL(source).hostname;
  for (const click of clicks) {
    const data = clickView(click, defaultHost);
    // The default domain's host may change while a click waits in the topic, so the host cannot stand for it.
    const defaultdomain = click.domain === DEFAULT_DOMAIN;
    const event = { id: data.id, source, type: clickType, subject: data.linkId, time: data.at, defaultdomain, data };
    yield { key: data.linkId, headers, value: cloudEvent(event) };
  }
}

/** Undefined unless the value is a click that can be stored. */
export function clickIn(value: string): EnrichedClick | undefined {
  try {
    const { data, defaultdomain } = clickEventSchema.parse(JSON.parse(value));
    return enrichedClickSchema.parse(defaultdomain ? { ...data, domain: DEFAULT_DOMAIN } : data);
  } catch {
    return undefined;
  }
}

function cloudEvent(fields: object): string {
  return JSON.stringify({ specversion: '1.0', datacontenttype: 'application/json', ...fields });
}
