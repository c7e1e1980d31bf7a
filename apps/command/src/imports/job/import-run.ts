import type { Database, Tables } from '@waypost/database';
import { limits } from '@waypost/domain';
import type { AppendOptions, EventStore, StreamEvents } from '@waypost/event-store';
import { type Kysely, sql, type Updateable } from 'kysely';
import type { ImportProblem } from '../import-schemas';
import { type ImportRow, progressOf } from '../import.queries';
import { type BatchReport, storableProblem } from './batch-report';

/** A later run has taken the import over. */
export class RunSuperseded extends Error {}

/**
 * One start of an import's job, which stores its batches and its report. The run's number is a fencing token: only the
 * newest run can write, so a job that Redis has lost, or a process that was frozen, cannot count a row twice.
 */
export class ImportRun {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    /** The import's row after the latest write. */
    public row: ImportRow,
    readonly stopping: AbortSignal,
    private readonly onProgress: (progress: number) => void,
  ) {}

  async update(changes: Updateable<Tables['imports']>): Promise<void> {
    this.row = await this.updateRow(this.database, changes);
  }

  /** Appends a batch's events and adds it to the report, in one transaction. */
  async commitBatch(report: BatchReport, streams: StreamEvents[], options: AppendOptions): Promise<void> {
    const [first, ...otherStreams] = streams;
    if (!first) return this.commitReport(report);
    let row = this.row;
    const append = { actor: row.principal, otherStreams, ...first, ...options };
    await this.store.append(append, async (transaction, position) => {
      row = await this.addToReport(transaction, report, position);
    });
    this.advanceTo(row);
  }

  /** Adds a batch to the report without appending events. `alsoWrite` runs in the same transaction. */
  async commitReport(report: BatchReport, alsoWrite?: (transaction: Kysely<Tables>) => Promise<void>): Promise<void> {
    const row = await this.database.transaction().execute(async (transaction) => {
      const updated = await this.addToReport(transaction, report, this.row.position);
      await alsoWrite?.(transaction);
      return updated;
    });
    this.advanceTo(row);
  }

  /** Ends the import and removes its file. With a `failure`, it ends as failed. */
  async finish(failure?: ImportProblem): Promise<void> {
    const error = failure && storableProblem(failure);
    const { id, problem_count } = this.row;
    await this.database.transaction().execute(async (transaction) => {
      await this.updateRow(transaction, {
        state: error ? 'failed' : 'done',
        finished_at: new Date(),
        ...(error && { error: JSON.stringify(error), problem_count: problem_count + 1 }),
      });
      if (error) await this.insertProblems(transaction, [error]);
      await transaction.deleteFrom('import_chunks').where('import_id', '=', id).execute();
      await transaction.deleteFrom('import_drafts').where('import_id', '=', id).execute();
    });
  }

  private advanceTo(row: ImportRow): void {
    this.row = row;
    this.onProgress(progressOf(row));
  }

  private async addToReport(transaction: Kysely<Tables>, report: BatchReport, position: number): Promise<ImportRow> {
    const { records_done, created, unchanged, problem_count, preview } = this.row;
    const row = await this.updateRow(transaction, {
      position,
      fruitless_runs: 0,
      records_done: records_done + report.records,
      created: created + report.created,
      unchanged: unchanged + report.unchanged,
      problem_count: problem_count + report.problems.length,
      preview: JSON.stringify([...preview, ...report.preview].slice(0, limits.importPreview)),
    });
    const room = Math.max(0, limits.importProblems - problem_count);
    await this.insertProblems(transaction, report.problems.slice(0, room));
    return row;
  }

  private async updateRow(database: Kysely<Tables>, changes: Updateable<Tables['imports']>): Promise<ImportRow> {
    const own = database.updateTable('imports').where('id', '=', this.row.id).where('run', '=', this.row.run);
    const row = await own.set(changes).returningAll().executeTakeFirst();
    if (!row) throw new RunSuperseded();
    return row;
  }

  private async insertProblems(transaction: Kysely<Tables>, problems: ImportProblem[]): Promise<void> {
    if (problems.length === 0) return;
    const { id, problem_count } = this.row;
    const rows = problems.map((problem, index) => ({ import_id: id, ordinal: problem_count + index + 1, ...problem }));
    await sql`
      insert into import_problems
      select * from json_populate_recordset(null::import_problems, ${JSON.stringify(rows)})`.execute(transaction);
  }
}
