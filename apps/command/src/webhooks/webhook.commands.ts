import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  changeWebhook,
  deleteWebhook,
  limits,
  parseWebhookUrl,
  pauseWebhook,
  requireWebhook,
  resumeWebhook,
  webhookAggregate,
} from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import type { Caller } from '../base/auth/caller';
import type { WebhookFields, WebhookView } from './webhook-schemas';
import { newEndpoint, Webhooks } from './webhooks';

export class ChangeWebhook extends Command<WebhookView> {
  constructor(
    readonly id: string,
    readonly fields: WebhookFields,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(ChangeWebhook)
export class ChangeWebhookHandler implements ICommandHandler<ChangeWebhook> {
  constructor(
    private readonly streams: Streams,
    private readonly webhooks: Webhooks,
  ) {}

  async execute({ id, fields: { url: urlText, ...fields }, caller }: ChangeWebhook): Promise<WebhookView> {
    const url = urlText === undefined ? undefined : parseWebhookUrl(urlText);
    const maxBacklog = fields.maxBacklog === null ? limits.webhookBacklog : fields.maxBacklog;
    const { state } = await this.streams.execute(webhookAggregate, id, caller, async (found) => {
      const webhook = requireWebhook(found);
      const changedUrl = url && url.href !== (await this.webhooks.view(webhook)).url ? newEndpoint(id, url) : undefined;
      return {
        events: changeWebhook(webhook, { ...fields, maxBacklog, endpoint: changedUrl?.endpoint }),
        secrets: changedUrl && [changedUrl.secret],
      };
    });
    return this.webhooks.view(requireWebhook(state));
  }
}

export class SetWebhookState extends Command<WebhookView> {
  constructor(
    readonly id: string,
    readonly wanted: WebhookView['state'],
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(SetWebhookState)
export class SetWebhookStateHandler implements ICommandHandler<SetWebhookState> {
  constructor(
    private readonly streams: Streams,
    private readonly webhooks: Webhooks,
  ) {}

  async execute({ id, wanted, caller }: SetWebhookState): Promise<WebhookView> {
    const { state } = await this.streams.execute(webhookAggregate, id, caller, (found) => {
      const webhook = requireWebhook(found);
      return { events: wanted === 'paused' ? pauseWebhook(webhook, 'manual') : resumeWebhook(webhook) };
    });
    return this.webhooks.view(requireWebhook(state));
  }
}

export class DeleteWebhook extends Command<void> {
  constructor(
    readonly id: string,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(DeleteWebhook)
export class DeleteWebhookHandler implements ICommandHandler<DeleteWebhook> {
  constructor(
    private readonly streams: Streams,
    private readonly webhooks: Webhooks,
  ) {}

  async execute({ id, caller }: DeleteWebhook): Promise<void> {
    await this.streams.execute(webhookAggregate, id, caller, (found) => ({
      events: deleteWebhook(),
      releases: this.webhooks.slotsFor(requireWebhook(found).id),
    }));
  }
}
