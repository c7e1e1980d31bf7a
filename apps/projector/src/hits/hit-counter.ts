import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { WorkerLoop } from '@waypost/worker-loop';
import { Tallies, TALLY_KINDS } from '@waypost/click-stream';
import { Database } from '@waypost/database';
import { Jobs } from '@waypost/jobs';
import { Redis } from 'ioredis';
import { sql } from 'kysely';
import { addMisses } from './add-misses';
import { addRuleHits } from './add-rule-hits';

const adders = { misses: addMisses, 'rule-hits': addRuleHits };

/** Moves the tallies of misses and rule hits from Redis to PostgreSQL. A crash in between adds none of them twice. */
@Injectable()
export class HitCounter implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loop = new WorkerLoop('Misses and rule hits', () => this.step(), 500, { idleBackoff: 'short' });

  constructor(
    private readonly database: Database,
    private readonly redis: Redis,
    jobs: Jobs,
  ) {
    // By number rather than by age: after a long outage, the last id is still needed.
    jobs.schedule('tally-upkeep', { every: 3_600_000 }, async () => {
      await sql`
        delete from added_tallies where id in (select id from added_tallies order by at desc offset 10000)
      `.execute(database);
    });
  }

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }

  private async step(): Promise<boolean> {
    const found = await Promise.all(
      TALLY_KINDS.map(async (kind) => {
        const tallies = new Tallies(this.redis, kind);
        return { kind, tallies, sealed: await tallies.seal() };
      }),
    );
    for (const { kind, tallies, sealed } of found) {
      if (!sealed) continue;
      await this.database.transaction().execute(async (transaction) => {
        await sql`set local idle_in_transaction_session_timeout = '20s'`.execute(transaction);
        const receipt = transaction.insertInto('added_tallies').values({ id: sealed.id }).returning('id');
        const isNew = await receipt.onConflict((conflict) => conflict.doNothing()).executeTakeFirst();
        if (isNew) await adders[kind](transaction, sealed.tallies);
      });
      await tallies.release(sealed);
    }
    return false;
  }
}
