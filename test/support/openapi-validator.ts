import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv, type ErrorObject } from 'ajv';
import addFormats from 'ajv-formats';
import type { Answer } from './http';
import { projectRoot } from './scratch';

const problemResponse = {
  content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } },
};

/** Compares the API's answers with an OpenAPI document. Each schema is compiled when an answer first needs it. */
export class OpenApiValidator {
  private readonly ajv = new Ajv({
    strict: false,
    validateSchema: false,
    discriminator: true,
    inlineRefs: false,
    code: { optimize: false },
  });
  private readonly paths: [segments: string[], operations: any][];

  constructor(document: any = JSON.parse(readFileSync(join(projectRoot, 'docs', 'openapi.json'), 'utf8'))) {
    addFormats(this.ajv);
    for (const [name, schema] of Object.entries(document.components.schemas)) {
      this.ajv.addSchema(JSON.parse(JSON.stringify(schema), toJsonSchema), name);
    }
    // As in the router, a fixed segment wins over a parameter.
    this.paths = Object.entries(document.paths)
      .sort(([a], [b]) => a.split('{').length - b.split('{').length)
      .map(([path, operations]) => [path.split('/'), operations]);
  }

  declares(method: string, url: string, status: number): boolean {
    return this.operationOf(method, url)?.responses[status] !== undefined;
  }

  /** Returns what is wrong with an answer, or undefined if the document describes it. */
  violationIn(method: string, url: string, answer: Answer): string | undefined {
    const { status, headers, body, json } = answer;
    const operation = this.operationOf(method, url);
    // The console, the documentation and the YOURLS API share the port, and are not in the document.
    if (!operation && !url.startsWith('/v1/')) return undefined;

    const response = operation?.responses[status] ?? (status >= 400 ? problemResponse : undefined);
    if (!response) return operation ? 'this status is not declared' : 'this operation is not declared';
    if (!response.content) return body.length > 0 ? 'no body is declared' : undefined;

    const type = headers['content-type']?.split(';')[0] ?? 'none';
    const schema = response.content[type]?.schema;
    if (!schema) return `the content type ${type} is not declared`;
    if (method === 'HEAD' || !/[/+]json$/.test(type)) return undefined;
    if (!schema.$ref) return 'its schema has no name';

    const validate = this.ajv.getSchema(nameIn(schema.$ref))!;
    if (!validate(json)) return [...new Set(validate.errors!.map(describeError))].slice(-5).join('; ');
    return response === problemResponse && json.status !== status ? `the problem says ${json.status}` : undefined;
  }

  private operationOf(method: string, url: string): any {
    const given = url.split(/[?#]/)[0]!.replace(/\/$/, '').split('/').map(decodeSegment);
    const verb = method === 'HEAD' ? 'get' : method.toLowerCase();
    const matches = (segments: string[]) =>
      segments.length === given.length && segments.every((part, at) => part === given[at] || part.startsWith('{'));
    return this.paths.find(([segments, operations]) => operations[verb] && matches(segments))?.[1][verb];
  }
}

/** A `JSON.parse` reviver that turns OpenAPI 3.0's dialect into JSON Schema, and forbids undeclared fields. */
function toJsonSchema(key: string, value: any): any {
  if (key === '$ref') return nameIn(value);
  if (typeof value !== 'object' || value === null) return value;
  if (value.type === 'object' && value.properties) value.additionalProperties ??= false;
  // Ajv finds the variants by itself, and refuses a mapping.
  if (value.discriminator) Object.assign(value, { type: 'object' }).discriminator.mapping = undefined;
  if (value.exclusiveMinimum === true) value.exclusiveMinimum = value.minimum;
  if (value.exclusiveMaximum === true) value.exclusiveMaximum = value.maximum;
  if (value.nullable !== true) return value;
  delete value.nullable;
  return { if: { type: 'null' }, else: value };
}

function nameIn(reference: string): string {
  return reference.split('/').at(-1)!;
}

function describeError({ instancePath, message, params }: ErrorObject): string {
  return `body${instancePath} ${message}${params.additionalProperty ? ` (${params.additionalProperty})` : ''}`;
}

function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
