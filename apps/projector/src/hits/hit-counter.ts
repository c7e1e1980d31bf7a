import { Injectable } from '@nestjs/common';
import { HitBuffer, HIT_KINDS } from '@waypost/click-stream';
import { Database } from '@waypost/database';
import { Jobs } from '@waypost/jobs';
import { Redis } from 'ioredis';
import { sql } from 'kysely';
import { type Locked, lockingTransaction } from '../coordination/locking-transaction';
import { projectorLimits } from '../limits';
import { addMisses } from './add-misses';
import { addRuleHits } from './add-rule-hits';

const adders = { misses: addMisses, 'rule-hits': addRuleHits };

/** Moves the counts of misses and rule hits from Redis to PostgreSQL. A crash in between counts nothing twice. */
@Injectable()
export class HitCounter {
  constructor(
    private readonly database: Database,
    private readonly redis: Redis,
    jobs: Jobs,
  ) {
    jobs.loop('Misses and rule hits', () => this.step(), 500, { idleBackoff: 'short' });
    // The ids of added batches are trimmed by count, not by age, because the last one is still needed after an outage.
    jobs.schedule('tally-upkeep', { every: 3_600_000 }, async () => {
      await sql`
        delete from added_tallies where id in (select id from added_tallies order by at desc offset 10000)
      `.execute(database);
    });
  }

  private async step(): Promise<boolean> {
    const pending = await Promise.all(
      HIT_KINDS.map(async (kind) => {
        const buffer = new HitBuffer(this.redis, kind);
        return { kind, buffer, batch: await buffer.seal() };
      }),
    );
    for (const { kind, buffer, batch } of pending) {
      if (!batch) continue;
      const addOnce = async (transaction: Locked): Promise<void> => {
        const insertId = transaction.insertInto('added_tallies').values({ id: batch.id }).returning('id');
        const isNew = await insertId.onConflict((conflict) => conflict.doNothing()).executeTakeFirst();
        if (isNew) await adders[kind](transaction, batch.counts);
      };
      await lockingTransaction(this.database, addOnce, projectorLimits.countingIdleTimeoutMs);
      await buffer.release(batch);
    }
    return false;
  }
}
