import { Body, Controller, Delete, Get, Post, Res } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiHeader } from '@nestjs/swagger';
import { roleSchema } from '@waypost/domain';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { Domains } from '../../base/hosts/domains';
import { Caller } from '../../base/auth/caller';
import { Answers } from '../../base/http/openapi';
import { principalOf } from '../authenticator';
import { Permit } from '../../base/auth/permit';
import type { Principal } from '../../base/auth/principal';
import { CSRF_HEADER } from '../../base/auth/session-headers';
import { Browser } from './browser';
import { ChangeOwnPassword, type PasswordChange, passwordChangeSchema } from './change-own-password';
import { Sessions } from './sessions';
import { SignIn, type SignInFields, signInSchema } from './sign-in';

export const meSchema = z
  .object({
    id: z.string().describe('The authorId of your links, and the actorId of your events.'),
    kind: z.enum(['person', 'api-key']),
    name: z.string(),
    role: roleSchema,
    domains: z.array(z.string()).nullable().describe('Null for all.'),
  })
  .meta({ id: 'Me' });
export type Me = z.output<typeof meSchema>;

export const csrfHeader = { name: CSRF_HEADER, required: true, description: 'Any value.' };

@Controller('v1')
export class SessionsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly sessions: Sessions,
    private readonly browser: Browser,
    private readonly domains: Domains,
  ) {}

  @Post('session')
  @Permit('anyone')
  @RouteConfig({ bodyLimit: 16 * 1024 })
  @ApiHeader(csrfHeader)
  @Answers('Sign in, and get a session cookie', 201, meSchema)
  async signIn(
    @Body({ schema: signInSchema }) fields: SignInFields,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Me> {
    const { request } = reply;
    this.browser.refuseForgery(request);
    const attempt = { ...fields, address: this.browser.addressOf(request) };
    const { person, token } = await this.commands.execute(new SignIn(attempt, this.browser.tokenOf(request)));
    this.browser.giveToken(reply, token);
    return this.viewOf(principalOf(person));
  }

  /** Open to anyone, so that the cookie of a session that has ended can still be cleared. */
  @Delete('session')
  @Permit('anyone')
  @RouteConfig({ bodyLimit: 1024 })
  @ApiHeader(csrfHeader)
  @Answers('Sign out', 204)
  async signOut(@Res({ passthrough: true }) reply: FastifyReply): Promise<void> {
    this.browser.refuseForgery(reply.request);
    await this.sessions.end(this.browser.tokenOf(reply.request));
    this.browser.takeToken(reply);
  }

  @Get('me')
  @Permit('viewer')
  @Answers('Tell who the API key or the session belongs to', 200, meSchema)
  getMe(@Caller() { actor }: Caller): Me {
    return this.viewOf(actor);
  }

  @Post('me/password')
  @Permit('viewer')
  @Answers('Change your own password, and end your other sessions', 200, meSchema)
  async changePassword(
    @Body({ schema: passwordChangeSchema }) change: PasswordChange,
    @Caller() caller: Caller,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Me> {
    const address = this.browser.addressOf(reply.request);
    const token = await this.commands.execute(new ChangeOwnPassword(change, address, caller));
    if (token !== undefined) this.browser.giveToken(reply, token);
    return this.viewOf(caller.actor);
  }

  private viewOf({ id, isPerson, name, role, domains }: Principal): Me {
    const hosts = domains?.map((domain) => this.domains.hostOf(domain)) ?? null;
    return { id, kind: isPerson ? 'person' : 'api-key', name, role, domains: hosts };
  }
}
