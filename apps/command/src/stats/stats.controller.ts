import { Controller, Get, Param, Post, Query } from '@nestjs/common';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import { Returns } from '../base/http/returns';
import { type Rebuild, rebuildSchema, StatsRebuild } from './stats-rebuild';
import {
  type LinkStats,
  linkStatsSchema,
  type Stats,
  type StatsFilter,
  statsFilterSchema,
  type StatsOptions,
  statsOptionsSchema,
  statsSchema,
} from './stats-schemas';
import { StatsQueries } from './stats.queries';

@Controller('v1')
export class StatsController {
  constructor(
    private readonly queries: StatsQueries,
    private readonly rebuild: StatsRebuild,
  ) {}

  @Get('links/:id/stats')
  @Permit('viewer')
  @Returns("Read a link's statistics", 200, linkStatsSchema)
  getLinkStats(
    @Param('id') id: string,
    @Query({ schema: statsOptionsSchema }) options: StatsOptions,
    @Caller() { actor }: Caller,
  ): Promise<LinkStats> {
    return this.queries.ofLink(id, options, actor);
  }

  @Get('stats')
  @Permit('viewer')
  @Returns('Read the statistics of a tag, a domain or all links', 200, statsSchema)
  getStats(@Query({ schema: statsFilterSchema }) filter: StatsFilter, @Caller() { actor }: Caller): Promise<Stats> {
    return this.queries.ofLinks(filter, actor);
  }

  @Post('stats/rebuild')
  @Permit('admin')
  @Returns('Start to rebuild the statistics from the raw clicks', 202, rebuildSchema)
  startStatsRebuild(@Caller() { actor }: Caller): Promise<Rebuild> {
    return this.rebuild.start(actor);
  }

  @Get('stats/rebuild')
  @Permit('admin')
  @Returns('Tell how far a rebuild of the statistics has got', 200, rebuildSchema)
  getStatsRebuild(@Caller() { actor }: Caller): Promise<Rebuild> {
    return this.rebuild.read(actor);
  }
}
