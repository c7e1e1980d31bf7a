import { Controller, Get, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import { ReturnsFile } from '../base/http/returns';
import { LinkExport, type LinkExportQuery, linkExportSchema } from './link-export';
import { linkFileSchema } from './link-tables';

@Controller('v1/exports')
export class ExportsController {
  constructor(private readonly files: LinkExport) {}

  @Get()
  @Permit('viewer')
  @ReturnsFile(
    "Download links, or a domain's links and rules for another server",
    ['text/csv', 'application/json', 'text/plain'],
    linkFileSchema,
  )
  exportLinks(
    @Query({ schema: linkExportSchema }) query: LinkExportQuery,
    @Caller() { actor }: Caller,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.files.send(query, actor, reply);
  }
}
