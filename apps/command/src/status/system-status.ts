import { Injectable } from '@nestjs/common';
import { ClickStream } from '@waypost/click-stream';
import { Database } from '@waypost/database';
import { DomainError, type Principal, requireAllDomains } from '@waypost/domain';
import { Checkpoints, EventStore, LINK_LIST } from '@waypost/event-store';
import { RouteWriter, SHARDS } from '@waypost/route-store';
import { Redis } from 'ioredis';
import { z } from 'zod';

export const statusSchema = z
  .object({
    position: z.int().describe('The position of the newest event in the log. The other positions catch up with it.'),
    linkList: z.object({ position: z.int() }),
    routes: z.object({
      position: z.int().nullable().describe('Null while Redis is not filled. It may be reported a second late.'),
      rebuildPosition: z.int().nullable().describe('Null unless a rebuild is under way.'),
    }),
    readers: z
      .array(z.object({ name: z.string(), position: z.int() }))
      .describe('The other readers of the log, such as webhooks. A reader is listed once it has read an event.'),
    clicks: z.object({ waiting: z.int(), dropped: z.int() }),
  })
  .meta({ id: 'SystemStatus' });

export type Status = z.output<typeof statusSchema>;

@Injectable()
export class SystemStatus {
  private readonly routes: RouteWriter;
  private readonly clicks: ClickStream;

  constructor(
    private readonly store: EventStore,
    private readonly checkpoints: Checkpoints,
    private readonly database: Database,
    redis: Redis,
  ) {
    this.routes = new RouteWriter(redis);
    this.clicks = new ClickStream(redis);
  }

  /** Commands can be stored as long as PostgreSQL answers. */
  async readiness(): Promise<{ status: 'ready' }> {
    await this.store.head();
    return { status: 'ready' };
  }

  async read(actor: Principal): Promise<Status> {
    requireAllDomains(actor);
    const shards = await this.routes.inspectAll().catch(throwRedisUnavailable);
    const live = shards.flatMap((shard) => shard.live ?? []);
    const next = shards.flatMap((shard) => shard.next ?? []);
    return {
      linkList: { position: await this.checkpoints.read(LINK_LIST) },
      routes: {
        position: live.length === SHARDS.length ? Math.min(...live) : null,
        rebuildPosition: next.length > 0 ? Math.min(...next) : null,
      },
      readers: await this.database
        .selectFrom('checkpoints')
        .select(['name', 'position'])
        .where('name', '!=', LINK_LIST)
        .orderBy('name')
        .execute(),
      clicks: await this.clicks.backlog().catch(throwRedisUnavailable),
      position: await this.store.head(),
    };
  }

  /** The projector finds the new generation within a second, fills it, and switches to it. */
  async rebuildRoutes(actor: Principal): Promise<Status> {
    requireAllDomains(actor);
    await Promise.all(SHARDS.map((shard) => this.routes.beginNext(shard))).catch(throwRedisUnavailable);
    await this.store.wakeReaders();
    return this.read(actor);
  }
}

function throwRedisUnavailable(): never {
  throw new DomainError('unavailable', 'Redis cannot be reached.', { retryAfter: 2 });
}
