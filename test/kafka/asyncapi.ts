import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { parse } from 'yaml';
import { projectRoot } from '../support/scratch';
import type { Seen } from './topic-reader';

export const asyncApi = parse(readFileSync(join(projectRoot, 'docs/asyncapi.yaml'), 'utf8'));

// The file leaves objects open, so that consumers tolerate new fields. Here a field that it does not name is an error.
const closed = JSON.parse(JSON.stringify(asyncApi.components), (_key, value) =>
  value?.type === 'object' && value.properties ? { ...value, additionalProperties: false } : value,
);
const ajv = addFormats(new Ajv({ strict: false })).addSchema({ components: closed }, 'asyncapi');

/** What is wrong with a value according to the schema at that path under `components`. */
export function faultsOf(path: string, value: unknown): string[] {
  const validate = ajv.getSchema(`asyncapi#/components/${path}`)!;
  if (validate(value)) return [];
  return validate.errors!.map(
    ({ instancePath, message, params }) => `${instancePath} ${message} ${JSON.stringify(params)}`,
  );
}

export function faultsOfMessage(topic: string, { key, headers, event }: Seen): string[] {
  const channel = Object.values<any>(asyncApi.channels).find((candidate) => candidate.address === topic);
  const path = Object.values<any>(channel.messages)[0].$ref.replace('#/components/', '');
  return [
    ...faultsOf(`${path}/payload`, event),
    ...faultsOf(`${path}/headers`, headers),
    ...faultsOf(`${path}/bindings/kafka/key`, key),
  ].map((fault) => `${event.type}: ${fault}`);
}
