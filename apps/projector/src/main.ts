import { NestFactory } from '@nestjs/core';
import { runApp } from '@waypost/lifecycle';
import { ProjectorModule } from './projector.module';

runApp('projector', () => NestFactory.createApplicationContext(ProjectorModule, { abortOnError: false }));
