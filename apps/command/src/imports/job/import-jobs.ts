import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Database } from '@waypost/database';
import { limits } from '@waypost/domain';
import { type DueJob, Jobs } from '@waypost/jobs';
import { WorkerLoop } from '@waypost/worker-loop';
import { sql } from 'kysely';
import { Importer } from './importer';

const sweepMs = 10 * 60_000;

/** The table of imports holds what is still to do, so Redis may lose the queue. */
@Injectable()
export class ImportJobs implements OnApplicationBootstrap, OnModuleDestroy {
  readonly wake: () => void;
  private readonly sweeper = new WorkerLoop('Old imports', () => this.sweep(), sweepMs);

  constructor(
    private readonly database: Database,
    importer: Importer,
    jobs: Jobs,
  ) {
    this.wake = jobs.poll<string>('imports', {
      concurrency: 2,
      due: () => this.due(),
      run: (job, stopping) =>
        // Nothing depends on the job's own progress, so a failure to save it must not stop the import.
        importer.run(job.data, stopping, (progress) => void job.updateProgress(progress * 100).catch(() => undefined)),
    });
  }

  onApplicationBootstrap(): void {
    this.sweeper.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.sweeper.stop();
  }

  /** Removes a file that did not become an import. */
  async dropUpload(id: string): Promise<void> {
    await sql`
      with dropped as (delete from imports where id = ${id} and state = 'uploading' returning id)
      delete from import_chunks where import_id = (select id from dropped)`.execute(this.database);
  }

  /** Imports run one at a time, so that each sees what the one before it stored. Dry runs queue separately. */
  private async due(): Promise<DueJob<string>[]> {
    const { rows } = await sql<{ id: string }>`
      select distinct on (dry_run) id from imports where state = 'running' order by dry_run, run = 0, id`.execute(
      this.database,
    );
    return rows.map(({ id }) => ({ id: `import-${id}`, data: id }));
  }

  /** Deletes old reports, and the uploads of processes that died. */
  private async sweep(): Promise<boolean> {
    await sql`
      with swept as (
        delete from imports
        where finished_at < now() - ${limits.importDays} * interval '1 day'
          or state = 'uploading' and created_at < now() - interval '1 hour'
        returning id
      )
      delete from import_chunks where import_id in (select id from swept)`.execute(this.database);
    return false;
  }
}
