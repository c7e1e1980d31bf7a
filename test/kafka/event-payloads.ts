import { eventDataDescription, eventDataSchemas, eventTypes } from '@waypost/domain';
import { z } from 'zod';

/** The schemas in docs/asyncapi.yaml that follow from the event catalogue. */
export function eventPayloadSchemas(): Record<string, object> {
  const oneOf = eventTypes.map((type) => ({
    properties: { type: { const: type }, data: { $ref: `#/components/schemas/${type}Data` } },
  }));
  const data = eventTypes.map((type) => [`${type}Data`, jsonSchemaOf(eventDataSchemas[type])]);
  return { EventType: { description: eventDataDescription, oneOf }, ...Object.fromEntries(data) };
}

/** Objects stay open and values unbounded, because a later release may add fields and raise limits. */
function jsonSchemaOf(schema: z.ZodType): object {
  const { $schema, ...jsonSchema } = z.toJSONSchema(schema, {
    target: 'draft-7',
    override: ({ jsonSchema: part }) => {
      if (part.additionalProperties === false) delete part.additionalProperties;
      for (const keyword of Object.keys(part))
        if (/^(?:min|max|pattern$|propertyNames$)/.test(keyword)) Reflect.deleteProperty(part, keyword);
    },
  });
  return jsonSchema;
}
