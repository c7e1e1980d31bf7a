import { Module } from '@nestjs/common';
import { SystemStatus } from './system-status';
import { StatusController } from './status.controller';

@Module({ controllers: [StatusController], providers: [SystemStatus] })
export class StatusModule {}
