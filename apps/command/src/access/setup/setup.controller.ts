import { Body, Controller, Get, Post, Res } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { Permit } from '../../base/auth/permit';
import { Returns } from '../../base/http/returns';
import { accessLimits } from '../limits';
import { PersonQueries } from '../people/person.queries';
import { BrowserSecurity } from '../sessions/browser-security';
import { csrfHeader, type Me, meSchema } from '../sessions/session-schemas';
import { AddFirstAdmin, type FirstAdminFields, firstAdminSchema } from './first-admin';

const setupSchema = z.object({ needed: z.boolean() }).meta({ id: 'Setup' });

@Controller('v1/setup')
export class SetupController {
  constructor(
    private readonly commands: CommandBus,
    private readonly people: PersonQueries,
    private readonly browser: BrowserSecurity,
  ) {}

  @Get()
  @Permit('anyone')
  @Returns('Tell whether the first admin is yet to be created', 200, setupSchema)
  async getSetup(): Promise<{ needed: boolean }> {
    return { needed: await this.people.isEmpty() };
  }

  @Post()
  @Permit('anyone')
  @RouteConfig({ bodyLimit: accessLimits.signInBodyBytes })
  @ApiHeader(csrfHeader)
  @Returns('Create the first admin, and get a session cookie', 201, meSchema)
  async createFirstAdmin(
    @Body({ schema: firstAdminSchema }) fields: FirstAdminFields,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Me> {
    this.browser.checkCsrf(reply.request);
    const { person, token } = await this.commands.execute(new AddFirstAdmin(fields));
    this.browser.setSessionCookie(reply, token);
    return { id: person.id, kind: 'person', name: person.name, role: person.role, domains: null };
  }
}
