import { Body, Controller, Get, Post, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { Answers } from '../../base/http/openapi';
import { Permit } from '../../base/auth/permit';
import { Browser } from '../sessions/browser';
import { csrfHeader, type Me, meSchema } from '../sessions/sessions.controller';
import { AddFirstAdmin, type FirstAdminFields, firstAdminSchema, IsSetupNeeded } from './first-admin';

const setupSchema = z.object({ needed: z.boolean() }).meta({ id: 'Setup' });

@Controller('v1/setup')
export class SetupController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly browser: Browser,
  ) {}

  @Get()
  @Permit('anyone')
  @Answers('Tell whether the first admin is yet to be created', 200, setupSchema)
  async getSetup(): Promise<{ needed: boolean }> {
    return { needed: await this.queries.execute(new IsSetupNeeded()) };
  }

  @Post()
  @Permit('anyone')
  @RouteConfig({ bodyLimit: 16 * 1024 })
  @ApiHeader(csrfHeader)
  @Answers('Create the first admin, and get a session cookie', 201, meSchema)
  async createFirstAdmin(
    @Body({ schema: firstAdminSchema }) fields: FirstAdminFields,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Me> {
    this.browser.refuseForgery(reply.request);
    const { person, token } = await this.commands.execute(new AddFirstAdmin(fields));
    this.browser.giveToken(reply, token);
    return { id: person.id, kind: 'person', name: person.name, role: person.role, domains: null };
  }
}
