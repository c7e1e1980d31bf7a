import { Injectable, Logger } from '@nestjs/common';
import { Database, isOutage } from '@waypost/database';
import { DomainError, hasRole } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { readImport, UnreadableFile } from '@waypost/import-formats';
import { sql } from 'kysely';
import { ReadModels } from '../../base/consistency/read-models';
import { Domains } from '../../base/hosts/domains';
import { ImportFiles } from '../import-files';
import type { ImportProblem } from '../import-schemas';
import type { ImportRow } from '../import.queries';
import { importLimits } from '../limits';
import { LinkLoader } from '../links/link-loader';
import { RuleLoader } from '../rules/rule-loader';
import { ImportDomains } from './import-domains';
import { ImportRun, RunSuperseded } from './import-run';

/** Runs an import to its end, resuming after the last batch that was stored. */
@Injectable()
export class Importer {
  private readonly logger = new Logger('Imports');

  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly readModels: ReadModels,
    private readonly files: ImportFiles,
    private readonly links: LinkLoader,
    private readonly rules: RuleLoader,
  ) {}

  /** Does nothing if the import has finished. Throws if it is to be tried again. */
  async run(id: string, stopping: AbortSignal, onProgress: (progress: number) => void): Promise<void> {
    const { rows } = await sql<ImportRow>`
      update imports set run = run + 1, fruitless_runs = fruitless_runs + 1
      where id = ${id} and state = 'running' returning *`.execute(this.database);
    if (!rows[0]) return;
    const run = new ImportRun(this.database, this.store, rows[0], stopping, onProgress);
    try {
      await run.finish(await this.load(run).catch((error: unknown) => this.failureOf(error, stopping)));
    } catch (error) {
      if (!(error instanceof RunSuperseded)) throw error;
    }
  }

  private async load(run: ImportRun): Promise<undefined> {
    const { id, size, options, principal, fruitless_runs } = run.row;
    const maxRuns = importLimits.runsWithoutProgress;
    if (fruitless_runs > maxRuns) {
      throw new DomainError('unavailable', `The import was cut off ${maxRuns} times without getting further.`);
    }
    const { format, holds, records } = await readImport({ size, read: () => this.files.read(id, size) }, options);
    await run.update({ format });
    if (holds === 'rules' && !hasRole(principal, 'editor')) {
      throw new DomainError('forbidden', `A file of rules takes the editor role, and yours is ${principal.role}.`);
    }
    const domains = new ImportDomains(this.streams, this.domains, run.row);
    await domains.refresh();
    // Staying just ahead of the projector keeps the wait of other commands short.
    const waitUntilLive = async (position: number): Promise<void> => {
      while (!(await this.readModels.waitFor(position))) run.stopping.throwIfAborted();
    };
    await (holds === 'rules' ? this.rules : this.links).load({ run, records, domains, waitUntilLive });
    await waitUntilLive(run.row.position);
  }

  private failureOf(error: unknown, stopping: AbortSignal): ImportProblem {
    if (error instanceof UnreadableFile) return { line: error.line ?? 0, code: error.code, detail: error.detail };
    if (error instanceof DomainError) return { line: 0, code: error.code, detail: error.message };
    if (error instanceof RunSuperseded || stopping.aborted || isOutage(error)) throw error;
    this.logger.error(error);
    return { line: 0, code: 'internal', detail: 'Waypost failed to import this file. Its log has the cause.' };
  }
}
