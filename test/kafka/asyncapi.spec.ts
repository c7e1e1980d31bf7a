import { clickViewSchema } from '@waypost/click-store';
import { createLink, eventEnvelopeSchema } from '@waypost/domain';
import { asyncApi, faultsOf } from './asyncapi';
import { eventPayloadSchemas } from './event-payloads';

const { schemas } = asyncApi.components;

it('describes the data of every event type as its schema does (if not, run `npm run openapi`)', () => {
  for (const [name, schema] of Object.entries(eventPayloadSchemas()))
    expect([name, schemas[name]]).toEqual([name, schema]);
});

it('names the fields that clicks and events have', () => {
  expect(Object.keys(schemas.Click.properties).sort()).toEqual(Object.keys(clickViewSchema.shape).sort());
  expect(Object.keys(schemas.Event.properties).sort()).toEqual(
    [...Object.keys(eventEnvelopeSchema.shape), 'type', 'data'].sort(),
  );
});

it('accepts an event as it is stored, and rejects one with a field that it does not describe', () => {
  const { type, data } = createLink({ domain: 'default', key: 'a', url: 'https://example.com/' })[0]!;
  expect(faultsOf('schemas/EventType', { type, data })).toEqual([]);
  expect(faultsOf('schemas/EventType', { type, data: { ...data, undescribed: 1 } })).not.toEqual([]);
});
