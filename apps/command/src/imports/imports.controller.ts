import { Controller, Get, Param, Post, Query, Req } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import { type Page, pageSchema, type Paging, pagingSchema } from '../base/http/paging';
import { Returns } from '../base/http/returns';
import {
  type ImportProblem,
  importProblemSchema,
  type ImportRequest,
  importRequestSchema,
  type ImportView,
  importViewSchema,
} from './import-schemas';
import { ImportQueries } from './import.queries';
import { StartImport } from './start-import';
import { Uploads } from './uploads';

@Controller('v1/imports')
export class ImportsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: ImportQueries,
    private readonly uploads: Uploads,
  ) {}

  @Post()
  @Permit('author')
  @RouteConfig({ upload: true })
  @ApiConsumes('application/octet-stream')
  @ApiBody({ description: 'The file, under any content type.', schema: { type: 'string', format: 'binary' } })
  @Returns('Import a file of links, or as an editor one of rules', 202, importViewSchema)
  startImport(
    @Query({ schema: importRequestSchema }) options: ImportRequest,
    @Req() request: FastifyRequest,
    @Caller() caller: Caller,
  ): Promise<ImportView> {
    return this.commands.execute(new StartImport({ ...options, body: this.uploads.bodyOf(request) }, caller));
  }

  @Get()
  @Permit('viewer')
  @Returns('List recent imports, newest first', 200, pageSchema(importViewSchema))
  listImports(@Query({ schema: pagingSchema }) paging: Paging, @Caller() caller: Caller): Promise<Page<ImportView>> {
    return this.queries.list(paging, caller.actor);
  }

  @Get(':id')
  @Permit('viewer')
  @Returns("Read an import's progress and report", 200, importViewSchema)
  getImport(@Param('id') id: string, @Caller() caller: Caller): Promise<ImportView> {
    return this.queries.get(id, caller.actor);
  }

  @Get(':id/problems')
  @Permit('viewer')
  @Returns("Page through an import's problems", 200, pageSchema(importProblemSchema))
  listImportProblems(
    @Param('id') id: string,
    @Query({ schema: pagingSchema }) paging: Paging,
    @Caller() caller: Caller,
  ): Promise<Page<ImportProblem>> {
    return this.queries.listProblems(id, paging, caller.actor);
  }
}
