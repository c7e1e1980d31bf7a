// Generates the client's code from docs/openapi.json. The table of operations is committed, because builds and tests
// need it. The types in generated/ are not: only the type checker reads them.
// With --check, a stale table is an error instead of being rewritten.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import openapiTypescript, { astToString } from 'openapi-typescript';
import { format, resolveConfig } from 'prettier';
import { inProject } from './checkout/project.js';

/**
 * @typedef {{ $ref?: string }} Schema
 * @typedef {{ content?: Record<string, { schema: Schema }> }} Body
 * @typedef {{ name: string, in: string, required?: boolean }} Parameter
 * @typedef {{ operationId: string, summary: string, parameters?: Parameter[], requestBody?: Body,
 *   responses: Record<string, Body> }} Described
 * @typedef {Described & { method: string, path: string }} Operation
 * @typedef {import('openapi-typescript').OpenAPI3 & { paths: Record<string, Record<string, Described>>,
 *   components: { schemas: Record<string, Schema> } }} Document
 */

/** These POSTs change nothing. */
const readOnlyPosts = ['/v1/rules/test', '/v1/pages/preview'];

/** A repeat of these POSTs does not act as the first did, even under the same Idempotency-Key. */
const unrepeatablePosts = [
  // The repeat's response lacks the secret.
  '/v1/api-keys',
  '/v1/webhooks',
  '/v1/webhooks/{id}/rotate-secret',
  // The first request ends the session, so the repeat is refused.
  '/v1/me/password',
  // These ignore the key and start their work again.
  '/v1/stats/rebuild',
  '/v1/system/rebuild',
  '/v1/system/verifications',
];

const banner = '// Generated from docs/openapi.json by `npm run api-types`. Do not edit.\n';
const json = 'application/json';

/** @type {(text: string) => Document} */
const parseDocument = JSON.parse;
const document = parseDocument(readFileSync(inProject('docs/openapi.json'), 'utf8'));
/** @type {Record<string, Record<string, Described>>} */
const paths = document.paths;
const operations = Object.entries(paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, described]) => ({ method: method.toUpperCase(), path, ...described })),
);
for (const path of [...readOnlyPosts, ...unrepeatablePosts]) {
  if (!paths[path]?.post) throw new Error(`The API has no POST ${path}. Update the lists in scripts/api-types.js`);
}

mkdirSync(inProject('libs/client/src/generated'), { recursive: true });
writeFileSync(inProject('libs/client/src/generated/schema.d.ts'), banner + (await schemaTypes()));
writeFileSync(inProject('libs/client/src/generated/methods.d.ts'), banner + methodTypes());

const tableFile = inProject('libs/client/src/operations.ts');
const table = await format(banner + tableSource(), { ...(await resolveConfig(tableFile)), filepath: tableFile });
if (!process.argv.includes('--check')) {
  writeFileSync(tableFile, table);
} else if (readFileSync(tableFile, 'utf8') !== table) {
  console.error('libs/client/src/operations.ts does not match docs/openapi.json. Run `npm run api-types`.');
  process.exitCode = 1;
}

async function schemaTypes() {
  const types = astToString(await openapiTypescript(document, { defaultNonNullable: false }));
  const names = Object.keys(document.components.schemas);
  return types + names.map((name) => `export type ${name} = components['schemas']['${name}'];\n`).join('');
}

function methodTypes() {
  return `import type { Call, ListCall } from '../call';
import type { IdempotencyOptions, RequestOptions, StreamOptions, Upload, VersionOptions } from '../options';
import type * as schema from './schema';

export type Schemas = schema.components['schemas'];

/** The query parameters of an operation. */
export type QueryOf<Id extends keyof Methods> = NonNullable<schema.operations[Id]['parameters']['query']>;

/** The JSON body that an operation takes. */
export type BodyOf<Id extends keyof Methods> = JsonOf<NonNullable<schema.operations[Id]['requestBody']>>;

/** The JSON body that an operation returns. */
export type ResultOf<Id extends keyof Methods> = JsonOf<Success<schema.operations[Id]['responses']>>;

type Success<Responses> = Responses[keyof Responses & (200 | 201 | 202)];
type JsonOf<Body> = Body extends { content: { '${json}': infer Json } } ? Json : never;

export interface Methods {
${operations.map(methodType).join('')}}
`;
}

/** @param {Operation} operation */
function methodType(operation) {
  const { operationId: id, summary, method, path, parameters = [], requestBody } = operation;
  const { body, query, returns } = rowOf(operation);
  const needsQuery = parameters.some((parameter) => parameter.in === 'query' && parameter.required);
  const options = [
    returns === 'events' ? 'StreamOptions' : 'RequestOptions',
    hasHeader(operation, 'Idempotency-Key') && 'IdempotencyOptions',
    hasHeader(operation, 'If-Match') && 'VersionOptions',
  ];
  const args = [
    ...(path.match(/(?<=\{)\w+/g) ?? []).map((name) => `${name}: string`),
    body === 'json' && `body: ${typeName(requestBody?.content?.[json]?.schema) ?? `BodyOf<'${id}'>`}`,
    body === 'file' && 'file: Upload',
    query && `query${needsQuery ? '' : '?'}: QueryOf<'${id}'>`,
    `options?: ${options.filter(Boolean).join(' & ')}`,
  ];
  const data = typeName(successContent(operation)[json]?.schema) ?? `ResultOf<'${id}'>`;
  const result = {
    json: `Call<${data}>`,
    page: `ListCall<${data}>`,
    nothing: 'Call<void>',
    file: 'Call<ReadableStream<Uint8Array>>',
    // The document cannot say what the events of a stream hold, and the only stream is that of clicks.
    events: 'AsyncGenerator<schema.Click, void>',
  }[returns ?? 'json'];
  return `  /** ${summary}. \`${method} ${path}\` */\n  ${id}: (${args.filter(Boolean).join(', ')}) => ${result};\n`;
}

function tableSource() {
  const rows = operations.map((operation) => `${operation.operationId}: ${JSON.stringify(rowOf(operation))},\n`);
  return `import type { Methods } from './generated/methods';
import type { Operation } from './request';

export const operations: Record<keyof Methods, Operation> = {\n${rows.join('')}};`;
}

/** @param {Operation} operation */
function rowOf(operation) {
  const { method, path, parameters = [], requestBody } = operation;
  return {
    method,
    path,
    body: requestBody && (requestBody.content?.[json] ? 'json' : 'file'),
    query: parameters.some((parameter) => parameter.in === 'query') || undefined,
    returns: returnsOf(operation),
    idempotent: idempotenceOf(operation),
  };
}

/** @param {Operation} operation */
function returnsOf(operation) {
  const content = successContent(operation);
  const types = Object.keys(content);
  if (types.length === 0) return 'nothing';
  if (types.includes('text/event-stream')) return 'events';
  if (types.some((type) => type !== json)) return 'file';
  return operation.parameters?.some(({ name }) => name === 'cursor') ? 'page' : undefined;
}

/**
 * A PATCH or a DELETE is not idempotent here. Its repeat could undo somebody else's change, or fail with a 404 or a 412
 * that the first request caused.
 *
 * @param {Operation} operation
 */
function idempotenceOf(operation) {
  const { method, path } = operation;
  if (method === 'GET' || (method === 'POST' && readOnlyPosts.includes(path))) return 'always';
  return hasHeader(operation, 'Idempotency-Key') && !unrepeatablePosts.includes(path) ? 'with-key' : undefined;
}

/** @param {Operation} operation */
function successContent({ responses }) {
  return Object.entries(responses).find(([status]) => status.startsWith('2'))?.[1].content ?? {};
}

/**
 * @param {Operation} operation
 * @param {string} name
 */
function hasHeader({ parameters = [] }, name) {
  return parameters.some((parameter) => parameter.in === 'header' && parameter.name === name);
}

/** @param {Schema | undefined} schema */
function typeName(schema) {
  return schema?.$ref?.replace('#/components/schemas/', 'schema.');
}
