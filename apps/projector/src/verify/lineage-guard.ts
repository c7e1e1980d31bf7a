import { Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { WorkerLoop } from '@waypost/worker-loop';
import { Database } from '@waypost/database';
import { AppendSignal } from '@waypost/event-store';
import { type LogMark, RouteAudit, RouteWriter, SHARDS } from '@waypost/route-store';
import { Redis } from 'ioredis';
import { sql } from 'kysely';
import { waitBriefly } from '../turns/turn';

/** The mark need not follow each commit of a burst. */
const gatherMs = 50;

/**
 * Notices routes that were made from another history, as after a restore of PostgreSQL alone. Checkpoints cannot tell:
 * the restored log may since have grown past them with other events. So Redis also holds a mark of the newest event,
 * and the log must still have that very event at that position.
 */
@Injectable()
export class LineageGuard implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger('Routes');
  private readonly loop = new WorkerLoop('Log mark', () => this.step(), 1000, { idleBackoff: 'long' });
  private readonly audit: RouteAudit;
  private readonly writer: RouteWriter;

  constructor(
    private readonly database: Database,
    private readonly appended: AppendSignal,
    redis: Redis,
  ) {
    this.audit = new RouteAudit(redis);
    this.writer = new RouteWriter(redis);
  }

  onApplicationBootstrap(): void {
    this.appended.listen(() => this.loop.wake(), gatherMs);
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return waitBriefly(this.loop.stop());
  }

  private async step(): Promise<boolean> {
    const mark = await this.audit.mark();
    const { rows } = await sql<LogMark>`
      select position, concat_ws(' ', stream, version, extract(epoch from at)) as fingerprint from events
      where position = any(array[${mark?.position ?? 0}::bigint, (select position from event_counter)])
      order by position`.execute(this.database);
    const foreign = mark && !rows.some((row) => row.position === mark.position && row.fingerprint === mark.fingerprint);
    if (foreign) {
      this.logger.warn(`Redis was filled from another event ${mark.position} than the log holds. Filling it anew`);
      // Before the mark moves, so that a crash in between only repeats this. The projection refills what is gone.
      await Promise.all(SHARDS.map((shard) => this.writer.discard(shard)));
    }
    const newest = rows.at(-1);
    if (foreign || newest?.position !== mark?.position) await this.audit.setMark(newest);
    return false;
  }
}
