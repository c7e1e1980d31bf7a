import { Body, Controller, Delete, Get, Post, Res } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiHeader } from '@nestjs/swagger';
import type { Principal } from '@waypost/domain';
import type { FastifyReply } from 'fastify';
import { Caller } from '../../base/auth/caller';
import { Permit } from '../../base/auth/permit';
import { Domains } from '../../base/hosts/domains';
import { Returns } from '../../base/http/returns';
import { personPrincipal } from '../authenticator';
import { accessLimits } from '../limits';
import { BrowserSecurity } from './browser-security';
import { ChangeOwnPassword, type PasswordChange, passwordChangeSchema } from './change-own-password';
import { csrfHeader, type Me, meSchema } from './session-schemas';
import { Sessions } from './sessions';
import { SignIn, type SignInFields, signInSchema } from './sign-in';

@Controller('v1')
export class SessionsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly sessions: Sessions,
    private readonly browser: BrowserSecurity,
    private readonly domains: Domains,
  ) {}

  @Post('session')
  @Permit('anyone')
  @RouteConfig({ bodyLimit: accessLimits.signInBodyBytes })
  @ApiHeader(csrfHeader)
  @Returns('Sign in, and get a session cookie', 201, meSchema)
  async signIn(
    @Body({ schema: signInSchema }) fields: SignInFields,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Me> {
    const { request } = reply;
    this.browser.checkCsrf(request);
    const attempt = { ...fields, address: this.browser.addressOf(request) };
    const { person, token } = await this.commands.execute(new SignIn(attempt, this.browser.sessionTokenOf(request)));
    this.browser.setSessionCookie(reply, token);
    return this.viewOf(personPrincipal(person));
  }

  /** Open to anyone, so that the cookie of a session that has ended can still be cleared. */
  @Delete('session')
  @Permit('anyone')
  @RouteConfig({ bodyLimit: 1024 })
  @ApiHeader(csrfHeader)
  @Returns('Sign out', 204)
  async signOut(@Res({ passthrough: true }) reply: FastifyReply): Promise<void> {
    this.browser.checkCsrf(reply.request);
    await this.sessions.delete(this.browser.sessionTokenOf(reply.request));
    this.browser.clearSessionCookie(reply);
  }

  @Get('me')
  @Permit('viewer')
  @Returns('Tell who the API key or the session belongs to', 200, meSchema)
  getMe(@Caller() { actor }: Caller): Me {
    return this.viewOf(actor);
  }

  @Post('me/password')
  @Permit('viewer')
  @Returns('Change your own password, and end your other sessions', 200, meSchema)
  async changePassword(
    @Body({ schema: passwordChangeSchema }) change: PasswordChange,
    @Caller() caller: Caller,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Me> {
    const address = this.browser.addressOf(reply.request);
    const token = await this.commands.execute(new ChangeOwnPassword({ change, address }, caller));
    if (token !== undefined) this.browser.setSessionCookie(reply, token);
    return this.viewOf(caller.actor);
  }

  private viewOf({ id, isPerson, name, role, domains }: Principal): Me {
    const hosts = domains?.map((domain) => this.domains.hostOf(domain)) ?? null;
    return { id, kind: isPerson ? 'person' : 'api-key', name, role, domains: hosts };
  }
}
