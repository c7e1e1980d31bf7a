import cluster from 'node:cluster';
import { NestFactory } from '@nestjs/core';
import { runApp } from '@waypost/lifecycle';
import { RedirectModule } from './redirect.module';
import { startWorkers } from './workers';

runApp('redirect', ({ WAYPOST_REDIRECT_WORKERS: workers }) =>
  cluster.isPrimary && workers > 1
    ? startWorkers(workers)
    : NestFactory.createApplicationContext(RedirectModule, { abortOnError: false }),
);
