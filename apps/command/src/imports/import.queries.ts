import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import type { Caller } from '../base/auth/caller';
import { type Page, pageOf, type Paging, readCursor } from '../base/http/paging';
import type { ImportProblem, ImportView } from './import-schemas';
import { ImportViews } from './import-views';

export class GetImport extends Query<ImportView> {
  constructor(
    readonly id: string,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(GetImport)
export class GetImportHandler implements IQueryHandler<GetImport> {
  constructor(private readonly views: ImportViews) {}

  execute({ id, caller }: GetImport): Promise<ImportView> {
    return this.views.report(id, caller.actor);
  }
}

export class ListImports extends Query<Page<ImportView>> {
  constructor(
    readonly paging: Paging,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(ListImports)
export class ListImportsHandler implements IQueryHandler<ListImports> {
  constructor(private readonly views: ImportViews) {}

  async execute({ paging, caller }: ListImports): Promise<Page<ImportView>> {
    const before = readCursor(paging, z.string().regex(/^\w+$/));
    const visible = this.views.withNoteCounts(caller.actor);
    const rest = before === undefined ? visible : visible.where('id', '<', before);
    const rows = await rest
      .orderBy('id', 'desc')
      .limit(paging.limit + 1)
      .execute();
    const { items, next } = pageOf(rows, paging, (row) => row.id);
    return { items: items.map((row) => this.views.summary(row)), next };
  }
}

export class ListImportProblems extends Query<Page<ImportProblem>> {
  constructor(
    readonly id: string,
    readonly paging: Paging,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(ListImportProblems)
export class ListImportProblemsHandler implements IQueryHandler<ListImportProblems> {
  constructor(private readonly views: ImportViews) {}

  async execute({ id, paging, caller }: ListImportProblems): Promise<Page<ImportProblem>> {
    await this.views.require(id, caller.actor);
    const rows = await this.views.problems(id, readCursor(paging, z.int32()) ?? 0, paging.limit + 1);
    const { items, next } = pageOf(rows, paging, (row) => row.ordinal);
    return { items: items.map(({ ordinal, ...problem }) => problem), next };
  }
}
