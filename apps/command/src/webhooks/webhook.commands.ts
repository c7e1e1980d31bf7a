import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  changeWebhook,
  chooseWebhookSlot,
  createWebhook,
  deleteWebhook,
  limits,
  parseWebhookUrl,
  pauseWebhook,
  requireWebhook,
  resumeWebhook,
  rotateWebhookSecret,
  streamOf,
  webhookAggregate,
  webhookSlots,
} from '@waypost/domain';
import { ClaimTaken, EventStore, newId, Streams } from '@waypost/event-store';
import { CallerCommand } from '../base/auth/caller-command';
import type { NewWebhookFields, Rotation, WebhookFields, WebhookView, WebhookWithSecret } from './webhook-schemas';
import { newEndpoint, newSigningSecret, withSecret } from './webhook-secrets';
import { WebhookQueries } from './webhook.queries';

/** Each webhook claims one of the slots in this scope. */
const scope = 'webhook';

export class CreateWebhook extends CallerCommand<NewWebhookFields, WebhookWithSecret> {}

@CommandHandler(CreateWebhook)
export class CreateWebhookHandler implements ICommandHandler<CreateWebhook> {
  constructor(
    private readonly streams: Streams,
    private readonly queries: WebhookQueries,
    private readonly store: EventStore,
  ) {}

  async execute(command: CreateWebhook): Promise<WebhookWithSecret> {
    const { url, events, description = null, maxBacklog } = command.input;
    const id = newId();
    const [signing, { endpoint, secret }] = [newSigningSecret(id), newEndpoint(id, parseWebhookUrl(url))];
    const settings = { endpoint, events, description, maxBacklog: maxBacklog ?? limits.webhookBacklog };
    try {
      const { state, replayed } = await this.streams.execute(webhookAggregate, id, command.caller, async () => ({
        events: createWebhook(settings, signing.id),
        secrets: [signing, secret],
        claims: [{ scope, name: chooseWebhookSlot(await this.store.holders(scope, webhookSlots), Math.random()) }],
      }));
      return withSecret(await this.queries.view(state), signing.value, replayed);
    } catch (error) {
      // Another create took the slot. That leaves one free slot fewer, so the retries end.
      if (error instanceof ClaimTaken) return this.execute(command);
      throw error;
    }
  }
}

export class ChangeWebhook extends CallerCommand<{ id: string; fields: WebhookFields }, WebhookView> {}

@CommandHandler(ChangeWebhook)
export class ChangeWebhookHandler implements ICommandHandler<ChangeWebhook> {
  constructor(
    private readonly streams: Streams,
    private readonly queries: WebhookQueries,
  ) {}

  async execute({ input: { id, fields }, caller }: ChangeWebhook): Promise<WebhookView> {
    const { url: urlText, ...settings } = fields;
    const url = urlText === undefined ? undefined : parseWebhookUrl(urlText);
    const maxBacklog = fields.maxBacklog === null ? limits.webhookBacklog : fields.maxBacklog;
    const { state } = await this.streams.execute(webhookAggregate, id, caller, async (found) => {
      const webhook = requireWebhook(found);
      const changedUrl = url && url.href !== (await this.queries.view(webhook)).url ? newEndpoint(id, url) : undefined;
      return {
        events: changeWebhook(webhook, { ...settings, maxBacklog, endpoint: changedUrl?.endpoint }),
        secrets: changedUrl && [changedUrl.secret],
      };
    });
    return this.queries.view(state);
  }
}

export class SetWebhookState extends CallerCommand<{ id: string; wanted: WebhookView['state'] }, WebhookView> {}

@CommandHandler(SetWebhookState)
export class SetWebhookStateHandler implements ICommandHandler<SetWebhookState> {
  constructor(
    private readonly streams: Streams,
    private readonly queries: WebhookQueries,
  ) {}

  async execute({ input: { id, wanted }, caller }: SetWebhookState): Promise<WebhookView> {
    const { state } = await this.streams.execute(webhookAggregate, id, caller, (found) => {
      const webhook = requireWebhook(found);
      return { events: wanted === 'paused' ? pauseWebhook(webhook, 'manual') : resumeWebhook(webhook) };
    });
    return this.queries.view(state);
  }
}

export class RotateWebhookSecret extends CallerCommand<{ id: string; rotation: Rotation }, WebhookWithSecret> {}

@CommandHandler(RotateWebhookSecret)
export class RotateWebhookSecretHandler implements ICommandHandler<RotateWebhookSecret> {
  constructor(
    private readonly streams: Streams,
    private readonly queries: WebhookQueries,
  ) {}

  async execute({ input: { id, rotation }, caller }: RotateWebhookSecret): Promise<WebhookWithSecret> {
    const signing = newSigningSecret(id);
    const { state, replayed } = await this.streams.execute(webhookAggregate, id, caller, (found) => {
      requireWebhook(found);
      return { events: rotateWebhookSecret(signing.id, rotation.overlapSeconds), secrets: [signing] };
    });
    return withSecret(await this.queries.view(state), signing.value, replayed);
  }
}

export class DeleteWebhook extends CallerCommand<{ id: string }, void> {}

@CommandHandler(DeleteWebhook)
export class DeleteWebhookHandler implements ICommandHandler<DeleteWebhook> {
  constructor(private readonly streams: Streams) {}

  async execute({ input: { id }, caller }: DeleteWebhook): Promise<void> {
    await this.streams.execute(webhookAggregate, id, caller, (found) => {
      const stream = streamOf(webhookAggregate, requireWebhook(found).id);
      // Releasing a slot that another webhook holds has no effect.
      return { events: deleteWebhook(), releases: webhookSlots.map((name) => ({ scope, name, stream })) };
    });
  }
}
