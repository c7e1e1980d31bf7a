import { limits } from '@waypost/domain';
import { requestLimits } from '../../apps/command/src/base/limits';
import { shardKey, shardOf } from '../../libs/route-store/src/layout';
import { eventually, times } from '../support/eventually';
import type { Platform } from '../support/platform';

/** Two rows with a `name` and a time `since`: `young` has ten minutes left, and `old` is a second too old. */
const youngAndOld = (lifetimeMs: number) =>
  `(values ('young', ${lifetimeMs - 600_000}::bigint), ('old', ${lifetimeMs + 1000})) ages (name, ms),
   lateral (select now() - ms * interval '1 ms' as since) times`;

export function describeRetention(started: () => Platform): void {
  describe('retention', () => {
    async function verify(models: string[]): Promise<any> {
      const { client } = started();
      const { id } = await client.expect(202, 'POST', '/v1/system/verifications', { models, repair: true });
      return eventually(async () => {
        const verification = await client.get(`/v1/system/verifications/${id}`);
        expect(verification.state).toBe('done');
        return verification;
      }, 90_000);
    }

    it('deletes idempotency records and import reports after their stated times', async () => {
      const platform = started();
      await platform.sql(`
        insert into receipts select name, '', '', 1, '[]', since from ${youngAndOld(requestLimits.idempotencyKeyLifetimeMs)};
        insert into imports (id, state, principal, dry_run, options, finished_at)
        select name, 'done', '{}', true, '{}', since from ${youngAndOld(limits.importDays * 86_400_000)}`);
      // The command app cleans up when it starts.
      await platform.kill('command', 'SIGTERM');
      await platform.start('command');
      const left = `
        select key as name from receipts where key in ('young', 'old')
        union all select id from imports where id in ('young', 'old')`;
      await eventually(async () => expect(await platform.sql(left)).toEqual([{ name: 'young' }, { name: 'young' }]));
      await platform.sql(`delete from imports where id = 'young'`);
    });

    it('keeps the latest finished verifications', async () => {
      const platform = started();
      await platform.sql(
        `insert into verifications select '0-' || lpad(n::text, 3, '0'), '{routes}', false, 'done', '{}'
         from generate_series(0, $1) n`,
        [limits.verificationsKept],
      );
      const [{ later }] = await platform.sql(
        `select count(*)::int as later from verifications where id not like '0-%'`,
      );
      await verify(['linkList']);
      const kept = await platform.sql(`select count(*)::int, min(id) from verifications where id like '0-%'`);
      expect(kept).toEqual([{ count: limits.verificationsKept - later, min: `0-00${1 + later}` }]);
    });

    it('names the stated number of findings for each read model, and counts all of them', async () => {
      const platform = started();
      const max = limits.verificationFindings;
      await times(max + 1, (n) => {
        const name = `default/stray-${n}`;
        return platform.redis.hset(shardKey(shardOf(name), 'live'), name, '{}');
      });
      const { id } = await platform.client.link({ url: 'https://example.com/unlisted' });
      await platform.sql('delete from link_list where id = $1', [id]);

      const { findings, results } = await verify(['routes', 'linkList']);
      expect(findings.map(({ model }: any) => model).sort()).toEqual(['linkList', ...Array(max).fill('routes')]);
      expect(results).toContainEqual(expect.objectContaining({ model: 'routes', stray: max + 1 }));
    });
  });
}
