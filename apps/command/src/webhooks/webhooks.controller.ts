import { Body, Controller, Delete, Get, Param, Patch, Post, Query, UseGuards } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import { type Page, pageSchema, type Paging, pagingSchema } from '../base/http/paging';
import { Returns } from '../base/http/returns';
import { AllDomainsGuard } from './all-domains.guard';
import {
  type NewWebhookFields,
  newWebhookSchema,
  type Rotation,
  rotationSchema,
  webhookChangesSchema,
  type WebhookFields,
  type WebhookView,
  webhookViewSchema,
  type WebhookWithSecret,
  webhookWithSecretSchema,
} from './webhook-schemas';
import { ChangeWebhook, CreateWebhook, DeleteWebhook, RotateWebhookSecret, SetWebhookState } from './webhook.commands';
import { WebhookQueries } from './webhook.queries';

@Controller('v1/webhooks')
@UseGuards(AllDomainsGuard)
export class WebhooksController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: WebhookQueries,
  ) {}

  @Post()
  @Permit('admin')
  @Returns('Create a webhook, and show its secret once', 201, webhookWithSecretSchema)
  createWebhook(
    @Body({ schema: newWebhookSchema }) fields: NewWebhookFields,
    @Caller() caller: Caller,
  ): Promise<WebhookWithSecret> {
    return this.commands.execute(new CreateWebhook(fields, caller));
  }

  @Get()
  @Permit('admin')
  @Returns('List the webhooks, oldest first', 200, pageSchema(webhookViewSchema))
  listWebhooks(@Query({ schema: pagingSchema }) paging: Paging): Promise<Page<WebhookView>> {
    return this.queries.list(paging);
  }

  @Get(':id')
  @Permit('admin')
  @Returns('Read a webhook', 200, webhookViewSchema)
  getWebhook(@Param('id') id: string): Promise<WebhookView> {
    return this.queries.get(id);
  }

  @Patch(':id')
  @Permit('admin')
  @Returns('Change a webhook', 200, webhookViewSchema)
  updateWebhook(
    @Param('id') id: string,
    @Body({ schema: webhookChangesSchema }) fields: WebhookFields,
    @Caller() caller: Caller,
  ): Promise<WebhookView> {
    return this.commands.execute(new ChangeWebhook({ id, fields }, caller));
  }

  @Delete(':id')
  @Permit('admin')
  @Returns('Delete a webhook with its deliveries', 204)
  deleteWebhook(@Param('id') id: string, @Caller() caller: Caller): Promise<void> {
    return this.commands.execute(new DeleteWebhook({ id }, caller));
  }

  @Post(':id/pause')
  @Permit('admin')
  @Returns("Hold a webhook's deliveries in its backlog", 200, webhookViewSchema)
  pauseWebhook(@Param('id') id: string, @Caller() caller: Caller): Promise<WebhookView> {
    return this.commands.execute(new SetWebhookState({ id, wanted: 'paused' }, caller));
  }

  @Post(':id/resume')
  @Permit('admin')
  @Returns("Send a paused webhook's backlog, and go on", 200, webhookViewSchema)
  resumeWebhook(@Param('id') id: string, @Caller() caller: Caller): Promise<WebhookView> {
    return this.commands.execute(new SetWebhookState({ id, wanted: 'active' }, caller));
  }

  @Post(':id/rotate-secret')
  @Permit('admin')
  @Returns("Replace a webhook's secret, and show the new one once", 200, webhookWithSecretSchema)
  rotateWebhookSecret(
    @Param('id') id: string,
    @Body({ schema: rotationSchema }) rotation: Rotation,
    @Caller() caller: Caller,
  ): Promise<WebhookWithSecret> {
    return this.commands.execute(new RotateWebhookSecret({ id, rotation }, caller));
  }
}
