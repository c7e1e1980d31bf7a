import { clickViewSchema } from '@waypost/click-store';
import {
  defaultDomainSettings,
  defaultLinkSettings,
  defaultRuleSettings,
  eventTypes,
  eventViewSchema,
} from '@waypost/domain';
import { asyncApi, faultsOf } from './asyncapi';

const { schemas } = asyncApi.components;

it('describes every event type of the catalogue (a new one needs a line under EventType in docs/asyncapi.yaml)', () => {
  const described = schemas.EventType.oneOf.map((entry: any) => entry.properties.type.const);
  expect(described.toSorted()).toEqual(eventTypes.toSorted());
});

it('names the fields that clicks and events have', () => {
  expect(Object.keys(schemas.Click.properties).sort()).toEqual(Object.keys(clickViewSchema.shape).sort());
  expect(Object.keys(schemas.Event.properties).sort()).toEqual(Object.keys(eventViewSchema.shape).sort());
});

it('describes every setting of a link, a domain and a rule', () => {
  expect(faultsOf('schemas/LinkFields', defaultLinkSettings)).toEqual([]);
  expect(faultsOf('schemas/DomainFields', defaultDomainSettings)).toEqual([]);
  expect(faultsOf('schemas/RuleFields', defaultRuleSettings)).toEqual([]);
});

it('finds fault with a field that it does not describe', () => {
  expect(faultsOf('schemas/EventType', { type: 'LinkCreated', data: { undescribed: 1 } })).not.toEqual([]);
});
