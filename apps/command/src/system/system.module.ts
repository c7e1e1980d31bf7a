import { Module } from '@nestjs/common';
import { SystemStatus } from './system-status';
import { SystemController } from './system.controller';

@Module({ controllers: [SystemController], providers: [SystemStatus] })
export class SystemModule {}
