import { Database } from '@waypost/database';
import { sql } from 'kysely';
import { addDeliveries } from '../../apps/projector/src/webhooks/backlog';
import { recordOutcomes } from '../../apps/projector/src/webhooks/record-outcomes';
import type { Platform } from '../support/platform';
import { stated } from '../support/stated';

export function describeDeliveryLog(started: () => Platform): void {
  describe("a webhook's log keeps the latest", () => {
    let database: Database;
    beforeAll(() => void (database = new Database(started().databaseUrl)));
    afterAll(() => database.destroy());

    it.each(['failed', 'skipped'] as const)('%s deliveries', async (state) => {
      const most = stated('delivery log of a webhook');
      // Never committed, so the projector does not see this webhook.
      const locked = await database.startTransaction().execute();
      try {
        await sql`
          insert into webhooks (id, version, events, max_backlog) values ('w', 1, '{}', 0);
          insert into webhook_deliveries (webhook_id, id, type, first_position, last_position, size, state, finished_at)
          select 'w', 'old' || n, 'LinkCreated', 1, 1, 1, ${sql.lit(state)}, now() - n * interval '1 s'
          from generate_series(1, ${sql.lit(most - 1)}) n`.execute(locked);
        const webhook = await locked.selectFrom('webhooks').selectAll().where('id', '=', 'w').executeTakeFirstOrThrow();
        const content = { type: 'LinkCreated', first_position: 1, last_position: 1, size: 1 };
        const addOne = async (id: string) => {
          if (state === 'skipped') await addDeliveries(locked, webhook, [content]);
          else {
            const failures = stated('attempts at a delivery') - 1;
            await sql`
              insert into webhook_deliveries (webhook_id, id, type, first_position, last_position, size, state, lease)
              values ('w', ${id}, 'LinkCreated', 1, 1, 1, 'pending', 'l')`.execute(locked);
            const last = { delivery: { id, lease: 'l', failures, attempts: [] }, attempt: { error: 'timeout' } };
            await recordOutcomes(locked, webhook, [last as never]);
          }
          const log = locked.selectFrom('webhook_deliveries').select('id').where('webhook_id', '=', 'w');
          const kept = await log.where('state', '=', state).orderBy('finished_at').execute();
          return [kept.length, kept[0]?.id];
        };
        expect(await addOne('last')).toEqual([most, `old${most - 1}`]);
        expect(await addOne('over')).toEqual([most, `old${most - 2}`]);
      } finally {
        await locked.rollback().execute();
      }
    });
  });
}
