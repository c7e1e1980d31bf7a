import { Controller, Get, Query, Res } from '@nestjs/common';
import { ApiProduces } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { Permit } from '../base/auth/permit';
import { Caller } from '../base/auth/caller';
import { Answers } from '../base/http/openapi';
import { LinkExport, type LinkExportChoice, linkExportSchema } from './link-export';

@Controller('v1/exports')
export class ExportsController {
  constructor(private readonly files: LinkExport) {}

  @Get()
  @Permit('viewer')
  @ApiProduces('text/csv', 'application/json', 'text/plain')
  @Answers("Download links, or a domain's links and rules for another server", 200, z.string())
  exportLinks(
    @Query({ schema: linkExportSchema }) choice: LinkExportChoice,
    @Caller() { actor }: Caller,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.files.send(choice, actor, reply);
  }
}
