import { Module } from '@nestjs/common';
import { dedicatedPool } from '../base/database/dedicated-pool';
import { StatsReader } from './stats-reader';
import { StatsRebuild } from './stats-rebuild';
import { StatsController } from './stats.controller';
import { StatsQueries } from './stats.queries';

@Module({
  controllers: [StatsController],
  providers: [dedicatedPool, StatsReader, StatsRebuild, StatsQueries],
})
export class StatsModule {}
