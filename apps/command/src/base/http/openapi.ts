import { isDeepStrictEqual } from 'node:util';
import type { INestApplication } from '@nestjs/common';
import {
  DocumentBuilder,
  type OpenAPIObject,
  type ParameterObject,
  type ReferenceObject,
  type ResponseObject,
  SwaggerModule,
} from '@nestjs/swagger';
import { CSRF_HEADER, SESSION_COOKIE } from '../auth/session-headers';
import { PROBLEM_TYPE } from './problem';

export function serveOpenApi(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => createOpenApiDocument(app), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Waypost API',
    // The badge would send the document's address to an outside service.
    swaggerOptions: { validatorUrl: null },
  });
}

export function createOpenApiDocument(app: INestApplication): OpenAPIObject {
  const config = new DocumentBuilder()
    .setTitle('Waypost')
    .setVersion('1')
    .setDescription(
      'Commands and queries of a Waypost installation. Times are RFC 3339; in a PATCH, null clears a field.',
    )
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API key' })
    .addCookieAuth(
      SESSION_COOKIE,
      {
        type: 'apiKey',
        description: `From POST /v1/session; over https, __Host-${SESSION_COOKIE}. Changes also need ${CSRF_HEADER}.`,
      },
      'session',
    )
    .build();
  const document = SwaggerModule.createDocument(app, config, { operationIdFactory: (_controller, method) => method });
  for (const [path, item] of Object.entries(document.paths)) {
    for (const method of ['get', 'post', 'put', 'patch', 'delete'] as const) {
      const operation = item[method];
      if (!operation) continue;
      const parameters = (operation.parameters ??= []);
      parameters.forEach(showAsBoolean);
      showOtherFormatsAsText(operation.responses[200]);
      // The Problem component is in the document because the results of a bulk create refer to it.
      const content = { [PROBLEM_TYPE]: { schema: { $ref: '#/components/schemas/Problem' } } };
      operation.responses.default = { description: 'Refused or failed.', content };
      if (!operation.security || method === 'get') continue;
      if (method === 'post') parameters.push(header('Idempotency-Key', 'Makes a repeat harmless.'));
      if (/\{(id|host|name)\}/.test(path)) parameters.push(header('If-Match', 'The ETag last read.'));
    }
  }
  return document;
}

/** zod describes the text that a `queryBoolean` parses. That text is how OpenAPI writes a boolean in a query. */
function showAsBoolean(parameter: ParameterObject | ReferenceObject): void {
  if (!('in' in parameter) || !parameter.schema || !('enum' in parameter.schema)) return;
  if (isDeepStrictEqual(parameter.schema.enum, ['true', 'false'])) parameter.schema = { type: 'boolean' };
}

/** Nest gives every content type of a route the same schema, but a named schema describes only the JSON. */
function showOtherFormatsAsText(response: ResponseObject | ReferenceObject | undefined): void {
  if (!response || !('content' in response)) return;
  for (const [type, { schema }] of Object.entries(response.content ?? {})) {
    if (type === 'application/json' || !schema || !('$ref' in schema)) continue;
    response.content = { ...response.content, [type]: { schema: { type: 'string' } } };
  }
}

function header(name: string, description: string): ParameterObject {
  return { name, in: 'header', description, schema: { type: 'string' } };
}
