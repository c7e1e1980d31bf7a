import { Module } from '@nestjs/common';
import { ownPool } from '../clicks/own-pool';
import { StatsReader } from './stats-reader';
import { StatsRebuild } from './stats-rebuild';
import { StatsController } from './stats.controller';
import { GetLinkStatsHandler, GetStatsHandler } from './stats.queries';

@Module({
  controllers: [StatsController],
  providers: [ownPool, StatsReader, StatsRebuild, GetLinkStatsHandler, GetStatsHandler],
})
export class StatsModule {}
