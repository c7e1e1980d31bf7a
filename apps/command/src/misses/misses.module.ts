import { Module } from '@nestjs/common';
import { DeleteMissesHandler } from './delete-misses';
import { ListMissesHandler } from './list-misses';
import { MissesController } from './misses.controller';

@Module({ controllers: [MissesController], providers: [ListMissesHandler, DeleteMissesHandler] })
export class MissesModule {}
