import fastifyCookie from '@fastify/cookie';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { AccessGuard } from './access/access.guard';
import { createAdapter } from './base/http/adapter';
import { createOpenApiDocument, serveOpenApi } from './base/http/openapi';
import { CommandModule } from './command.module';
import { serveConsole } from './console/serve-console';
import { serveYourls } from './yourls/serve-yourls';
import { YourlsApi } from './yourls/yourls-api';

export async function createApi(): Promise<NestFastifyApplication> {
  const options = { bodyParser: false, abortOnError: false };
  const api = await NestFactory.create<NestFastifyApplication>(CommandModule, createAdapter(), options);
  await api.register(fastifyCookie, { hook: false });
  api.get(AccessGuard).runBeforeBodyParsing(api.getHttpAdapter().getInstance());
  serveOpenApi(api);
  await serveYourls(api.getHttpAdapter().getInstance(), api.get(YourlsApi));
  await serveConsole(api.getHttpAdapter().getInstance());
  return api;
}

/** Returns the OpenAPI document. Nest's preview mode constructs no provider, so this needs neither settings nor servers. */
export async function describeApi(): Promise<object> {
  return createOpenApiDocument(
    await NestFactory.create(CommandModule, createAdapter(), { preview: true, logger: ['error'] }),
  );
}
