import { limits } from '@waypost/domain';
import type { ImportRecord } from '@waypost/import-formats';
import { batchesOf, type Loading } from '../../apps/command/src/imports/job/loading';
import { storableProblem } from '../../apps/command/src/imports/job/tally';
import { LinkLoader } from '../../apps/command/src/imports/links/link-loader';
import { RuleLoader } from '../../apps/command/src/imports/rules/rule-loader';
import { done, numbered, outcomeOf, table, to } from '../imports/files';
import { importFile, reportOf } from '../support/imports';
import type { Platform } from '../support/platform';
import { allStated, stated } from '../support/stated';

const oneLink = table('url', to('a'));
const records = (count: number, record = {}) => Array<ImportRecord>(count).fill(record as ImportRecord);

export function describeImportLimits(started: () => Platform): void {
  const dryRun = (file: string) => importFile(started().client, file, 'dryRun=true');

  describe('an import keeps to the limit of', () => {
    afterEach(() => jest.restoreAllMocks());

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
      const most = stated('aliases of a link');
      const row = (key: string, count: number) =>
        `${key},${to(key)},"${numbered(count, (n) => `${key}-${n}`).replaceAll('\n', ',')}"`;
      const report = await dryRun(table(`key,url,${column}`, row('full', most), row('over', most + 1)));
      expect(report).toMatchObject({ created: 1, problems: [{ line: 3, detail: expect.stringMatching(/aliases/) }] });
      expect(report.preview[0].aliases).toHaveLength(most);
    });

    it('restarts, and of the problems that are kept', async () => {
      const platform = started();
      const { id: model } = await dryRun(oneLink);
      /** An import as earlier runs have left it. */
      const leave = (id: string, file: string, fruitlessRuns: number, problems = 0) =>
        platform.sql(
          `with chunk as (insert into import_chunks values ($2, 0, $3))
           insert into imports (id, state, principal, dry_run, options, size, fruitless_runs, problem_count)
           select $2, 'running', principal, true, options, length($3::bytea), $4, $5 from imports where id = $1`,
          [model, id, Buffer.from(file), fruitlessRuns, problems],
        );
      const most = stated('restarts that get no further');
      await leave('last', oneLink, most - 1);
      await leave('over', oneLink, most);
      await leave('faulty', table('key,url', 'a,javascript:1', 'b,javascript:2'), 0, limits.importProblems - 1);
      await dryRun(oneLink);
      expect(outcomeOf(await reportOf(platform.client, 'last'))).toEqual(done(1));
      expect((await reportOf(platform.client, 'over')).error.detail).toContain(`cut off ${most} times`);
      expect((await reportOf(platform.client, 'faulty')).problemCount).toBe(limits.importProblems + 1);
      const kept = await platform.sql(`select ordinal from import_problems where import_id = 'faulty'`);
      expect(kept).toEqual([{ ordinal: limits.importProblems }]);
    });

    it("a problem's text", () => {
      const most = stated('problems', 2);
      const kept = (length: number) => storableProblem({ line: 1, code: 'c', detail: 'x'.repeat(length) }).detail;
      expect([kept(most), kept(most + 1)]).toEqual(['x'.repeat(most), `${'x'.repeat(most - 1)}…`]);
    });

    it('a transaction', async () => {
      const [rows, characters] = allStated('rows in one transaction') as [number, number];
      const sizesOf = async (all: ImportRecord[]) => {
        const sizes = [];
        for await (const batch of batchesOf(all, 0)) sizes.push(batch.length);
        return sizes;
      };
      expect(await sizesOf(records(rows + 1))).toEqual([rows, 1]);
      const long = records(1, { key: 'x'.repeat(characters - 1) });
      expect(await sizesOf([...long, ...records(2, { key: 'x' })])).toEqual([2, 1]);
    });

    it.each([
      ['rules', RuleLoader, limits.rules],
      // Counting to the real limit would take a quarter of a minute.
      ['links', LinkLoader, 1000],
    ])('rows in a file of %s', async (kind, Loader, most) => {
      if (kind === 'links') jest.replaceProperty<{ importRows: number }, 'importRows'>(limits, 'importRows', most);
      // A loader counts the rows and notes their number before it uses anything else.
      const run = { stopping: new AbortController().signal, note: () => Promise.reject(new Error('counted')) };
      const load = (count: number) =>
        Loader.prototype.load.call(undefined, { run, records: records(count) } as unknown as Loading);
      await expect(load(most)).rejects.toThrow('counted');
      await expect(load(most + 1)).rejects.toThrow(`at most ${most} rows`);
    });
  });
}
