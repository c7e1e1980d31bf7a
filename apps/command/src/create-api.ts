import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { CommandModule } from './command.module';
import { createAdapter } from './http/adapter';
import { serveOpenApi } from './http/openapi';

export async function createApi(): Promise<NestFastifyApplication> {
  const options = { bodyParser: false, abortOnError: false };
  const api = await NestFactory.create<NestFastifyApplication>(CommandModule, createAdapter(), options);
  serveOpenApi(api);
  return api;
}
