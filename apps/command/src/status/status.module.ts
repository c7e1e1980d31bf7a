import { Module } from '@nestjs/common';
import { StatusController } from './status.controller';
import { SystemStatus } from './system-status';

@Module({ controllers: [StatusController], providers: [SystemStatus] })
export class StatusModule {}
