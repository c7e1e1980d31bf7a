import { Breakdown } from '@waypost/click-store';
import { Database } from '@waypost/database';
import { defaultRuleSettings, limits, type Rule } from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import { readSettings } from '@waypost/settings';
import { sql } from 'kysely';
import { IdempotencyExpiry } from '../../apps/command/src/base/consistency/idempotency-expiry';
import { ImportJobs } from '../../apps/command/src/imports/job/import-jobs';
import { RuleRepository } from '../../apps/command/src/rules/rule-repository';
import { RuleChecker } from '../../apps/command/src/rules/rule-checker';
import { StatsReader, valuesHeld } from '../../apps/command/src/stats/stats-reader';
import { DueChecks } from '../../apps/projector/src/link-checks/due-checks';
import { Audit } from '../../apps/projector/src/verify/audit';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { allStated, stated } from '../support/stated';

/** For what a class is given but does not use in these tests. */
const unused = undefined as never;

/** Limits that are too large or too long to reach through the API, tried on the class that holds each. */
export function describeKeeping(started: () => Platform): void {
  describe('what is kept, and for how long:', () => {
    let platform: Platform;
    let database: Database;
    beforeAll(() => void (database = new Database((platform = started()).databaseUrl)));
    afterAll(() => database.destroy());
    afterEach(() => jest.restoreAllMocks());

    /** One row that has ten minutes left, and one that is a second too old. */
    const ages = (ms: number) =>
      `(values ('young', ${ms - 600_000}::bigint), ('old', ${ms + 1000})) ages (name, ms),
       lateral (select now() - ms * interval '1 ms' as since) times`;
    const expectOnlyYoung = (table: string, key: string) =>
      eventually(async () =>
        expect(await platform.sql(`select ${key} as name from ${table} where ${key} in ('young', 'old')`)).toEqual([
          { name: 'young' },
        ]),
      );

    it('rules, and those that are no exact path', async () => {
      const book = new RuleRepository(new EventStore(database));
      const domains = { require: () => Promise.resolve({ name: 'default', version: 1 }) };
      const checker = new RuleChecker(book, domains as never, unused, readSettings({}));
      const ruleOf = (pattern: string) => {
        const settings = { ...defaultRuleSettings, syntax: 'path', pattern, action: { type: 'gone' } };
        return { id: 'r', domain: 'default', rank: 'm', deleted: false, settings } as Rule;
      };
      const counts = jest.spyOn(book, 'counts', 'get');
      const verdict = (rules: number, wildcards: number, pattern: string, before?: string) => {
        counts.mockReturnValue({ rules, wildcards });
        return checker
          .check(ruleOf(pattern), before === undefined ? undefined : ruleOf(before))
          .then(() => 'taken', String);
      };
      const { rules, patternRules } = limits;
      expect(await verdict(rules - 1, patternRules - 1, '/a/*')).toBe('taken');
      expect(await verdict(rules - 1, patternRules, '/a')).toBe('taken');
      expect(await verdict(rules, patternRules, '/a/*', '/b/*')).toBe('taken');
      expect(await verdict(rules, 0, '/a')).toContain(`at most ${rules} rules`);
      expect(await verdict(patternRules, patternRules, '/a/*')).toContain(`at most ${patternRules} rules can be other`);
      expect(await verdict(rules, patternRules, '/a/*', '/a')).toContain(`at most ${patternRules} rules can be other`);

      // An import's rules count before they are stored.
      counts.mockReturnValue({ rules: rules - 2, wildcards: 0 });
      const domain = (await domains.require()) as never;
      await checker.checkNew(ruleOf('/a'), domain, { rules: 1, wildcards: 0 });
      await expect(checker.checkNew(ruleOf('/a'), domain, { rules: 2, wildcards: 0 })).rejects.toThrow(/at most/);
    });

    it('an Idempotency-Key', async () => {
      await platform.sql(
        `insert into receipts select name, '', '', 1, '[]', since from ${ages(stated('`Idempotency-Key`', 1))}`,
      );
      const expiry = new IdempotencyExpiry(new EventStore(database));
      expiry.onApplicationBootstrap();
      await expectOnlyYoung('receipts', 'key').finally(() => expiry.onModuleDestroy());
    });

    it("an import's report", async () => {
      await platform.sql(`
        insert into imports (id, state, principal, dry_run, options, finished_at)
        select name, 'done', '{}', true, '{}', since from ${ages(stated('a report'))}`);
      const jobs = new ImportJobs(database, unused, { feed: () => undefined } as never);
      jobs.onApplicationBootstrap();
      await expectOnlyYoung('imports', 'id').finally(() => jobs.onModuleDestroy());
    });

    it('the values of a breakdown while a range is added up', () => {
      const [most, largest, latest] = allStated('Values of one breakdown while') as [number, number, number];
      const breakdown = new Breakdown(valuesHeld);
      const held = () => breakdown.rows(0, Infinity, 'none').map(({ value }) => Number(value));
      const all = [...Array(most + 1).keys()];
      for (const n of all.slice(0, most)) breakdown.add(String(n), most + 1 - n);
      expect(held().length).toBe(most);
      breakdown.add(String(most), 1);
      expect(held()).toEqual([...all.slice(0, largest), ...all.slice(-latest)]);
    });

    it('statistics that take too long to add up', async () => {
      const reader = new StatsReader(database, unused);
      const options = { from: '2024-01-01T00:00:00Z', to: '2024-01-02T00:00:00Z', interval: 'day', tz: 'UTC', top: 1 };
      const readTaking = (ms: number) => {
        let now = Date.UTC(2025, 0);
        jest.spyOn(Date, 'now').mockImplementation(() => (now += ms));
        return reader.ofLink('none', options as never);
      };
      const most = stated('Time to add up statistics');
      await expect(readTaking(most - 1)).resolves.toMatchObject({ clicks: 0 });
      await expect(readTaking(most)).rejects.toMatchObject({ code: 'unavailable' });
    });

    it('a throttled destination, until it is tried again', async () => {
      const check = { link_id: 'l', url_digest: 'digest', url: 'http://127.0.0.1/' };
      const waitAt = (intervalMs: number) =>
        database.transaction().execute(async (transaction) => {
          // One transaction has one now(), and its row is never seen by the projector.
          await sql`insert into link_checks values ('l', 'digest', '', '', '', now())`.execute(transaction);
          const settings = readSettings({ WAYPOST_LINK_CHECK_SECONDS: String(intervalMs / 1000) });
          await new DueChecks(settings, transaction as never, unused).record(check, { status: 429, error: null });
          const { rows } = await sql<{ ms: number }>`
            delete from link_checks where link_id = 'l'
            returning (extract(epoch from due_at - now()) * 1000)::int as ms`.execute(transaction);
          return rows[0]?.ms;
        });
      const most = stated('wait before a failing or throttled destination');
      expect([await waitAt(most - 1000), await waitAt(most + 1000)]).toEqual([most - 1000, most]);
    });

    it('finished verifications', async () => {
      await platform.sql(
        `insert into verifications select '0-' || lpad(n::text, 3, '0'), '{routes}', false, 'done', '{}'
         from generate_series(0, $1) n`,
        [limits.verificationsKept],
      );
      await platform.client.expect(202, 'POST', '/v1/system/verifications', { models: ['linkList'] });
      const kept = await platform.sql(`select count(*)::int, min(id) from verifications where id like '0-%'`);
      expect(kept).toEqual([{ count: limits.verificationsKept, min: '0-001' }]);
    });

    const newAudit = () => new Audit(database, { id: 'none', repair: false }, new AbortController().signal);

    it('the findings of a verification', () => {
      const [audit, most] = [newAudit(), limits.verificationFindings];
      const routes = audit.begin('routes');
      audit.found(routes, 'missing', most - 1, Array<string>(most - 1).fill('early'));
      audit.found(routes, 'stray', 2, ['last', 'over']);
      audit.found(audit.begin('linkList'), 'wrong', 1, ['other']);
      expect(audit.report.findings.slice(most - 1).map(({ name }) => name)).toEqual(['last', 'other']);
      expect(routes).toMatchObject({ missing: most - 1, stray: 2 });
    });

    it('a verification whose projection does not move', async () => {
      const clock = jest.spyOn(performance, 'now');
      const followStuckFor = (ms: number) => {
        const moments = [0, ms];
        return newAudit().follow('routes', 1, () => {
          const moment = moments.shift();
          clock.mockReturnValue(moment ?? ms);
          return Promise.resolve(moment === undefined ? 1 : 0);
        });
      };
      await followStuckFor(limits.verificationStallSeconds * 1000);
      await expect(followStuckFor(limits.verificationStallSeconds * 1000 + 1)).rejects.toThrow(/stuck/);
    });
  });
}
