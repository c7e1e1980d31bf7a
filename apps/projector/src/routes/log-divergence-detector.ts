import { Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Database } from '@waypost/database';
import { AppendSignal } from '@waypost/event-store';
import { type LogMark, RouteAudit, RouteWriter, SHARDS } from '@waypost/route-store';
import { WorkerLoop } from '@waypost/worker-loop';
import { sql } from 'kysely';
import { withShutdownTimeout } from '../coordination/shutdown-timeout';

/** The mark does not have to follow every commit of a burst. */
const debounceMs = 50;

/**
 * Detects routes that were built from another history, as after a restore of PostgreSQL alone. Checkpoints cannot show
 * this, because the restored log may have grown past them with other events. So Redis also stores a mark, the position
 * and fingerprint of the newest event, and the log must still have that event at that position.
 */
@Injectable()
export class LogDivergenceDetector implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger('Routes');
  private readonly loop = new WorkerLoop('Log mark', () => this.step(), 1000, { idleBackoff: 'long' });

  constructor(
    private readonly database: Database,
    private readonly appended: AppendSignal,
    private readonly audit: RouteAudit,
    private readonly writer: RouteWriter,
  ) {}

  onApplicationBootstrap(): void {
    this.appended.listen(() => this.loop.wake(), debounceMs);
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return withShutdownTimeout(this.loop.stop());
  }

  private async step(): Promise<boolean> {
    const mark = await this.audit.mark();
    const { rows } = await sql<LogMark>`
      select position, concat_ws(' ', stream, version, extract(epoch from at)) as fingerprint from events
      where position = any(array[${mark?.position ?? 0}::bigint, (select position from event_counter)])
      order by position`.execute(this.database);
    const diverged =
      mark && !rows.some((row) => row.position === mark.position && row.fingerprint === mark.fingerprint);
    if (diverged) {
      this.logger.warn(`The routes in Redis come from a log whose event ${mark.position} differs. Rebuilding them`);
      // The mark moves afterwards, so a crash in between only repeats this. The route projection rebuilds the shards.
      await Promise.all(SHARDS.map((shard) => this.writer.discard(shard)));
    }
    const newest = rows.at(-1);
    if (diverged || newest?.position !== mark?.position) await this.audit.setMark(newest);
    return false;
  }
}
