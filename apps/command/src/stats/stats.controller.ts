import { Controller, Get, Param, Post, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { Permit } from '../base/auth/permit';
import { requireAllDomains } from '../base/auth/principal';
import { Caller } from '../base/auth/caller';
import { Answers } from '../base/http/openapi';
import { type Rebuild, rebuildSchema, StatsRebuild } from './stats-rebuild';
import {
  linkStatsSchema,
  type StatsFilter,
  statsFilterSchema,
  type StatsOptions,
  statsOptionsSchema,
  statsSchema,
} from './stats-schemas';
import { GetLinkStats, GetStats } from './stats.queries';

@Controller('v1')
export class StatsController {
  constructor(
    private readonly queries: QueryBus,
    private readonly rebuild: StatsRebuild,
  ) {}

  @Get('links/:id/stats')
  @Permit('viewer')
  @Answers("Read a link's statistics", 200, linkStatsSchema)
  getLinkStats(
    @Param('id') id: string,
    @Query({ schema: statsOptionsSchema }) options: StatsOptions,
    @Caller() caller: Caller,
  ): Promise<unknown> {
    return this.queries.execute(new GetLinkStats(id, options, caller));
  }

  @Get('stats')
  @Permit('viewer')
  @Answers('Read the statistics of a tag, a domain or all links', 200, statsSchema)
  getStats(@Query({ schema: statsFilterSchema }) filter: StatsFilter, @Caller() caller: Caller): Promise<unknown> {
    return this.queries.execute(new GetStats(filter, caller));
  }

  @Post('stats/rebuild')
  @Permit('admin')
  @Answers('Start to rebuild the statistics from the raw clicks', 202, rebuildSchema)
  startStatsRebuild(@Caller() { actor }: Caller): Promise<Rebuild> {
    requireAllDomains(actor);
    return this.rebuild.start();
  }

  @Get('stats/rebuild')
  @Permit('admin')
  @Answers('Tell how far a rebuild of the statistics has got', 200, rebuildSchema)
  getStatsRebuild(@Caller() { actor }: Caller): Promise<Rebuild> {
    requireAllDomains(actor);
    return this.rebuild.read();
  }
}
