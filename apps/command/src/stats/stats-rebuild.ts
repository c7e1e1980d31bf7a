import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { type Principal, requireAllDomains } from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import { z } from 'zod';

export const rebuildSchema = z
  .object({
    running: z.boolean(),
    doneUntil: z.iso.datetime().nullable().describe('While the rebuild runs, the days before this time are done.'),
  })
  .meta({ id: 'StatsRebuild' });
export type Rebuild = z.output<typeof rebuildSchema>;

const beginning = new Date(0);

@Injectable()
export class StatsRebuild {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
  ) {}

  /** A rebuild that is under way starts again. */
  async start(actor: Principal): Promise<Rebuild> {
    requireAllDomains(actor);
    await this.database
      .insertInto('click_rebuild')
      .values({ next_day: beginning })
      .onConflict((conflict) => conflict.column('single').doUpdateSet({ next_day: beginning }))
      .execute();
    await this.store.wakeReaders();
    return { running: true, doneUntil: null };
  }

  async read(actor: Principal): Promise<Rebuild> {
    requireAllDomains(actor);
    const row = await this.database.selectFrom('click_rebuild').select('next_day').executeTakeFirst();
    return {
      running: row !== undefined,
      doneUntil: row && row.next_day > beginning ? row.next_day.toISOString() : null,
    };
  }
}
