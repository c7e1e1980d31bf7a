import { Module } from '@nestjs/common';
import { DeleteMissesHandler } from './delete-misses';
import { MissQueries } from './miss.queries';
import { MissesController } from './misses.controller';

@Module({ controllers: [MissesController], providers: [MissQueries, DeleteMissesHandler] })
export class MissesModule {}
