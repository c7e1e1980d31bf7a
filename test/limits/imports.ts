import { limits } from '@waypost/domain';
import { importLimits } from '../../apps/command/src/imports/limits';
import { done, numbered, outcomeOf, table, to } from '../imports/files';
import { importFile, reportOf } from '../support/imports';
import type { Platform } from '../support/platform';

const oneLink = table('url', to('a'));

export function describeImportLimits(started: () => Platform): void {
  const dryRun = (file: string) => importFile(started().client, file, 'dryRun=true');

  describe('an import keeps to the limit of', () => {
    it('an upload', async () => {
      const announced = { 'content-length': String(limits.importBytes + 1), connection: 'close' };
      await started().client.expect(413, 'POST', '/v1/imports', Buffer.from(oneLink), announced);
    });

    it('imports that have not finished', async () => {
      const platform = started();
      const addUploads = (first: number, last: number) =>
        platform.sql(
          `insert into imports (id, state, principal, dry_run, options)
           select 'filler' || n, 'uploading', '{}', true, '{}' from generate_series($1::int, $2) n`,
          [first, last],
        );
      await addUploads(2, limits.importsWaiting);
      const last = await dryRun(oneLink);
      await addUploads(1, 1);
      const over = await platform.client.api('POST', '/v1/imports', Buffer.from(oneLink));
      await platform.sql(`delete from imports where id like 'filler%'`);
      expect([last.state, over.status]).toEqual(['done', 429]);
    });

    it('a preview, and of a carried click total', async () => {
      const rows = numbered(limits.importPreview + 2, (n) => `${to(n)},${limits.carriedClicks + Number(n === 0)}`);
      const report = await dryRun(table('url,clicks', rows));
      expect(report).toMatchObject({
        created: limits.importPreview + 1,
        problems: [{ line: 2, detail: expect.stringMatching(/clicks/) }],
      });
      expect(report.preview).toMatchObject(Array(limits.importPreview).fill({ clicks: limits.carriedClicks }));
    });

    it.each(['aliases', 'custom_bitlinks'])("a link's aliases, in the column %s", async (column) => {
      const max = limits.aliases;
      const row = (key: string, count: number) =>
        `${key},${to(key)},"${numbered(count, (n) => `${key}-${n}`).replaceAll('\n', ',')}"`;
      const report = await dryRun(table(`key,url,${column}`, row('full', max), row('over', max + 1)));
      expect(report).toMatchObject({ created: 1, problems: [{ line: 3, detail: expect.stringMatching(/aliases/) }] });
      expect(report.preview[0].aliases).toHaveLength(max);
    });

    it('restarts, and of the problems that are kept', async () => {
      const platform = started();
      const { id: model } = await dryRun(oneLink);
      /** Inserts an import in the state in which interrupted runs would have left it. */
      const insertInterrupted = (id: string, file: string, fruitlessRuns: number, problems = 0) =>
        platform.sql(
          `with chunk as (insert into import_chunks values ($2, 0, $3))
           insert into imports (id, state, principal, dry_run, options, size, fruitless_runs, problem_count)
           select $2, 'running', principal, true, options, length($3::bytea), $4, $5 from imports where id = $1`,
          [model, id, Buffer.from(file), fruitlessRuns, problems],
        );
      const max = importLimits.runsWithoutProgress;
      await insertInterrupted('last', oneLink, max - 1);
      await insertInterrupted('over', oneLink, max);
      await insertInterrupted(
        'faulty',
        table('key,url', 'a,javascript:1', 'b,javascript:2'),
        0,
        limits.importProblems - 1,
      );
      await dryRun(oneLink);
      expect(outcomeOf(await reportOf(platform.client, 'last'))).toEqual(done(1));
      expect((await reportOf(platform.client, 'over')).error.detail).toContain(`cut off ${max} times`);
      expect((await reportOf(platform.client, 'faulty')).problemCount).toBe(limits.importProblems + 1);
      const kept = await platform.sql(`select ordinal from import_problems where import_id = 'faulty'`);
      expect(kept).toEqual([{ ordinal: limits.importProblems }]);
    });

    it('rows in a file of rules', async () => {
      const { state, error } = await dryRun(numbered(limits.rules + 1, (n) => `/${n} /b`));
      expect([state, error.detail]).toEqual(['failed', expect.stringContaining(`at most ${limits.rules} rows`)]);
    });
  });
}
