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
    value: cloudEvent(attributes, { data: view }),
    shorten: () => cloudEvent(attributes, { dataref, data: { ...view, data: undefined } }),
  };
}

/** Builds each message only when it is sent, so that a large batch does not block the projector's other work. */
export function* clickMessages(clicks: EnrichedClick[], source: string): Generator<Message> {
  const defaultHost = new URL(source).hostname;
  for (const click of clicks) {
    const data = clickView(click, defaultHost);
    // The default domain's host may change while a click waits in the topic, so the host alone cannot identify it.
    const defaultdomain = click.domain === DEFAULT_DOMAIN;
    const attributes = { id: data.id, source, type: clickType, subject: data.linkId, time: data.at, defaultdomain };
    yield { key: data.linkId, headers, value: cloudEvent(attributes, { data }) };
  }
}

/** Returns undefined unless the value is a click that can be stored. */
export function parseClickMessage(value: string): EnrichedClick | undefined {
  try {
    const { data, defaultdomain } = clickEventSchema.parse(JSON.parse(value));
    if (defaultdomain) data.domain = DEFAULT_DOMAIN;
    return enrichedClickSchema.parse(data);
  } catch {
    return undefined;
  }
}

function cloudEvent(attributes: object, payload: object): string {
  return JSON.stringify({ specversion: '1.0', datacontenttype: 'application/json', ...attributes, ...payload });
}
