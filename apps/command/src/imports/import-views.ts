import { Injectable } from '@nestjs/common';
import { Database, type Tables } from '@waypost/database';
import { DomainError, isStorable, limits, type Principal } from '@waypost/domain';
import { type Selectable, type SelectQueryBuilder, sql } from 'kysely';
import { Domains } from '../base/hosts/domains';
import type { ImportProblem, ImportView, Preview } from './import-schemas';

export type ImportRow = Selectable<Tables['imports']>;
type RowWithNoteCount = ImportRow & { note_count: number };

const noteCount = sql<number>`(select count(*) from import_problems where import_id = imports.id and code ^@ 'note-')`;

/** Imports as the API shows them. */
@Injectable()
export class ImportViews {
  constructor(
    private readonly database: Database,
    private readonly domains: Domains,
  ) {}

  /** Like `visibleTo`, plus the count of notes. Counting them reads all of an import's problems. */
  withNoteCounts(principal: Principal): SelectQueryBuilder<Tables, 'imports', RowWithNoteCount> {
    return this.visibleTo(principal).select(noteCount.as('note_count'));
  }

  async require(id: string, principal: Principal): Promise<void> {
    await requireImport(this.visibleTo(principal), id);
  }

  async report(id: string, principal: Principal): Promise<ImportView> {
    const row = await requireImport(this.withNoteCounts(principal), id);
    const shown = Math.min(row.problem_count, limits.importProblemsInline);
    const problems = (await this.problems(id, 0, shown)).map(({ ordinal, ...problem }) => problem);
    const errorLeftOut = row.error && row.problem_count > shown ? [row.error] : [];
    return { ...this.summary(row), problems: [...problems, ...errorLeftOut] };
  }

  problems(id: string, after: number, limit: number): Promise<(ImportProblem & { ordinal: number })[]> {
    const all = this.database.selectFrom('import_problems').select(['ordinal', 'line', 'code', 'detail']);
    return all.where('import_id', '=', id).where('ordinal', '>', after).orderBy('ordinal').limit(limit).execute();
  }

  summary(row: RowWithNoteCount): ImportView {
    const { id, state, format, domain, created, unchanged, error } = row;
    return {
      id,
      state: state === 'uploading' ? 'running' : state,
      format,
      dryRun: row.dry_run,
      domain: domain === null ? null : this.domains.hostOf(domain),
      created,
      unchanged,
      problems: [],
      problemCount: row.problem_count,
      noteCount: row.note_count,
      progress: progressOf(row),
      error: error && { code: error.code, detail: error.detail },
      preview: row.preview as Preview[],
      author: row.principal.name,
      createdAt: row.created_at.toISOString(),
      finishedAt: row.finished_at?.toISOString() ?? null,
    };
  }

  /** A key that is limited to some domains sees its own imports, and those that named one of its domains. */
  private visibleTo({ id, domains }: Principal): SelectQueryBuilder<Tables, 'imports', ImportRow> {
    const started = this.database.selectFrom('imports').selectAll().where('state', '<>', 'uploading');
    if (!domains) return started;
    return started.where((row) =>
      row.or([row('domain', '=', row.fn.any(row.val(domains))), row('principal', '@>', row.val({ id } as Principal))]),
    );
  }
}

async function requireImport<Row>(imports: SelectQueryBuilder<Tables, 'imports', Row>, id: string): Promise<Row> {
  const [row] = isStorable(id) ? await imports.where('id', '=', id).execute() : [];
  if (!row) throw DomainError.notFound('import');
  return row;
}

/** The last percent is reserved for the wait until the import is live. */
export function progressOf({ state, records, records_done }: ImportRow): number {
  if (state === 'done') return 1;
  return records ? Math.floor((records_done / records) * 990) / 1000 : 0;
}
