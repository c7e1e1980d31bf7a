import { Module } from '@nestjs/common';
import { ForgetMissesHandler } from './forget-misses';
import { ListMissesHandler } from './list-misses';
import { MissesController } from './misses.controller';

@Module({ controllers: [MissesController], providers: [ListMissesHandler, ForgetMissesHandler] })
export class MissesModule {}
