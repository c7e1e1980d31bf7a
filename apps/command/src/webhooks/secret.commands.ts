import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  createWebhook,
  limits,
  parseWebhookUrl,
  requireWebhook,
  rotateWebhookSecret,
  webhookAggregate,
} from '@waypost/domain';
import { ClaimTaken, newId, Streams } from '@waypost/event-store';
import type { Caller } from '../base/auth/caller';
import type { NewWebhookFields, Rotation, WebhookView, WebhookWithSecret } from './webhook-schemas';
import { newEndpoint, newSigningSecret, Webhooks } from './webhooks';

const replayWarning =
  'secret: an earlier request with this Idempotency-Key made it, and a secret is not shown again. ' +
  'If that answer was lost, rotate the secret.';

function withSecret(view: WebhookView, secret: string, replayed: boolean): WebhookWithSecret {
  return replayed ? { ...view, secret: null, warnings: [replayWarning] } : { ...view, secret };
}

export class CreateWebhook extends Command<WebhookWithSecret> {
  constructor(
    readonly fields: NewWebhookFields,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(CreateWebhook)
export class CreateWebhookHandler implements ICommandHandler<CreateWebhook> {
  constructor(
    private readonly streams: Streams,
    private readonly webhooks: Webhooks,
  ) {}

  async execute(command: CreateWebhook): Promise<WebhookWithSecret> {
    const { url, events, description = null, maxBacklog } = command.fields;
    const id = newId();
    const [signing, { endpoint, secret }] = [newSigningSecret(id), newEndpoint(id, parseWebhookUrl(url))];
    const settings = { endpoint, events, description, maxBacklog: maxBacklog ?? limits.webhookBacklog };
    try {
      const { state, replayed } = await this.streams.execute(webhookAggregate, id, command.caller, async () => ({
        events: createWebhook(settings, signing.id),
        secrets: [signing, secret],
        claims: [await this.webhooks.freeSlot()],
      }));
      return withSecret(await this.webhooks.view(requireWebhook(state)), signing.value, replayed);
    } catch (error) {
      // Another create took the slot. That leaves one free slot fewer, so the retries end.
      if (error instanceof ClaimTaken) return this.execute(command);
      throw error;
    }
  }
}

export class RotateWebhookSecret extends Command<WebhookWithSecret> {
  constructor(
    readonly id: string,
    readonly rotation: Rotation,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(RotateWebhookSecret)
export class RotateWebhookSecretHandler implements ICommandHandler<RotateWebhookSecret> {
  constructor(
    private readonly streams: Streams,
    private readonly webhooks: Webhooks,
  ) {}

  async execute({ id, rotation, caller }: RotateWebhookSecret): Promise<WebhookWithSecret> {
    const signing = newSigningSecret(id);
    const { state, replayed } = await this.streams.execute(webhookAggregate, id, caller, (found) => {
      requireWebhook(found);
      return { events: rotateWebhookSecret(signing.id, rotation.overlapSeconds), secrets: [signing] };
    });
    return withSecret(await this.webhooks.view(requireWebhook(state)), signing.value, replayed);
  }
}
