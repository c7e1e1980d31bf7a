import { Injectable } from '@nestjs/common';
import { Database, type Tables } from '@waypost/database';
import { DomainError, isStorable, limits, type Principal } from '@waypost/domain';
import { type Selectable, type SelectQueryBuilder, sql } from 'kysely';
import { z } from 'zod';
import { Domains } from '../base/hosts/domains';
import { type Page, pageOf, type Paging, readCursor } from '../base/http/paging';
import type { ImportProblem, ImportView, Preview } from './import-schemas';

export type ImportRow = Selectable<Tables['imports']>;

/** This reads all of an import's problems, so only the queries that show it select it. */
const noteCount = sql<number>`(select count(*) from import_problems where import_id = imports.id and code ^@ 'note-')`;

@Injectable()
export class ImportQueries {
  constructor(
    private readonly database: Database,
    private readonly domains: Domains,
  ) {}

  async get(id: string, principal: Principal): Promise<ImportView> {
    const row = await requireImport(this.visibleTo(principal).select(noteCount.as('note_count')), id);
    const shown = Math.min(row.problem_count, limits.importProblemsInline);
    const problems = (await this.readProblems(id, 0, shown)).map(({ ordinal, ...problem }) => problem);
    if (row.error && row.problem_count > shown) problems.push(row.error);
    return this.viewOf(row, problems);
  }

  async list(paging: Paging, principal: Principal): Promise<Page<ImportView>> {
    const before = readCursor(paging, z.string().regex(/^\w+$/));
    const visible = this.visibleTo(principal).select(noteCount.as('note_count')).orderBy('id', 'desc');
    const rest = before === undefined ? visible : visible.where('id', '<', before);
    const { items, next } = pageOf(await rest.limit(paging.limit + 1).execute(), paging, (row) => row.id);
    return { items: items.map((row) => this.viewOf(row, [])), next };
  }

  async listProblems(id: string, paging: Paging, principal: Principal): Promise<Page<ImportProblem>> {
    await requireImport(this.visibleTo(principal), id);
    const rows = await this.readProblems(id, readCursor(paging, z.int32()) ?? 0, paging.limit + 1);
    const { items, next } = pageOf(rows, paging, (row) => row.ordinal);
    return { items: items.map(({ ordinal, ...problem }) => problem), next };
  }

  private readProblems(id: string, after: number, limit: number): Promise<(ImportProblem & { ordinal: number })[]> {
    const all = this.database.selectFrom('import_problems').select(['ordinal', 'line', 'code', 'detail']);
    return all.where('import_id', '=', id).where('ordinal', '>', after).orderBy('ordinal').limit(limit).execute();
  }

  private viewOf(row: ImportRow & { note_count: number }, problems: ImportProblem[]): ImportView {
    const { id, state, format, domain, created, unchanged, error } = row;
    return {
      id,
      state: state === 'uploading' ? 'running' : state,
      format,
      dryRun: row.dry_run,
      domain: domain === null ? null : this.domains.hostOf(domain),
      created,
      unchanged,
      problems,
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
