import fastifyCookie from '@fastify/cookie';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { AccessGuard } from './access/access.guard';
import { CommandModule } from './command.module';
import { serveConsole } from './console/serve-console';
import { createAdapter } from './base/http/adapter';
import { describe, serveOpenApi } from './base/http/openapi';
import { serveYourls } from './yourls/serve-yourls';
import { YourlsApi } from './yourls/yourls-api';

export async function createApi(): Promise<NestFastifyApplication> {
  const options = { bodyParser: false, abortOnError: false };
  const api = await NestFactory.create<NestFastifyApplication>(CommandModule, createAdapter(), options);
  await api.register(fastifyCookie, { hook: false });
  api.get(AccessGuard).runBeforeBodies(api.getHttpAdapter().getInstance());
  serveOpenApi(api);
  await serveYourls(api.getHttpAdapter().getInstance(), api.get(YourlsApi));
  await serveConsole(api.getHttpAdapter().getInstance());
  return api;
}

/** The OpenAPI document. A preview constructs no provider, so this needs neither settings nor servers. */
export async function describeApi(): Promise<object> {
  return describe(await NestFactory.create(CommandModule, createAdapter(), { preview: true, logger: ['error'] }));
}
