import { Injectable, Logger } from '@nestjs/common';
import { Database } from '@waypost/database';
import {
  pauseReasonAfter,
  pauseWebhook,
  signingSecretIds,
  systemActor,
  type Webhook,
  webhookAggregate,
} from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { Outbound } from '@waypost/outbound';
import { type Delivery, withWebhookLock } from './backlog';
import { DeliveryQueue } from './delivery-queue';
import { PayloadBuilder } from './payload-builder';
import { type Endpoint, postMessage } from './post-message';
import { attemptsOf, type Outcome, recordOutcomes } from './record-outcomes';

@Injectable()
export class WebhookSender {
  private readonly logger = new Logger('Webhooks');

  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly queue: DeliveryQueue,
    private readonly payloads: PayloadBuilder,
    private readonly outbound: Outbound,
  ) {}

  /** Sends a webhook's deliveries, a few at a time, until none is due. */
  async drain(id: string, stopping: AbortSignal): Promise<void> {
    while (!stopping.aborted) {
      const deliveries = await this.queue.lease(id);
      if (deliveries.length === 0) return;
      // Loaded from the log, so that a pause, a deletion or a new secret applies as soon as the API has answered.
      const { state: webhook } = await this.streams.load(webhookAggregate, id);
      const endpoint = webhook && !webhook.paused && (await this.endpointOf(webhook));
      if (!endpoint) return this.queue.release(deliveries);

      const results = await Promise.allSettled(deliveries.map((delivery) => this.send(delivery, endpoint, stopping)));
      const outcomes = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
      if (outcomes.length > 0) await this.record(webhook, outcomes);
      const interrupted = results.find((result) => result.status === 'rejected');
      if (!interrupted) continue;
      await this.queue.release(deliveries);
      throw interrupted.reason;
    }
  }

  /** Returns undefined if the webhook and its secrets have just been deleted. */
  private async endpointOf(webhook: Webhook): Promise<Endpoint | undefined> {
    const ids = signingSecretIds(webhook, new Date());
    const values = await this.store.secrets([webhook.endpoint.urlId, ...ids]);
    const url = values.get(webhook.endpoint.urlId);
    return url === undefined ? undefined : { url, secrets: ids.flatMap((id) => values.get(id) ?? []) };
  }

  private async send(delivery: Delivery, endpoint: Endpoint, stopping: AbortSignal): Promise<Outcome> {
    const body = await this.payloads.build(delivery);
    if (!body) return { delivery };
    const message = { id: delivery.id, body: JSON.stringify(body) };
    return { delivery, attempt: await postMessage(this.outbound, endpoint, message, stopping) };
  }

  /** Stores the outcomes, and pauses the webhook if they call for it. */
  private async record({ id, version }: Webhook, outcomes: Outcome[]): Promise<void> {
    const health = await withWebhookLock(this.database, id, async (locked, row) => {
      const recorded = await recordOutcomes(locked, row, outcomes);
      // A row that lags behind the log may still count the failures of a previous URL.
      return row.version === version ? recorded : undefined;
    });
    const reason = pauseReasonAfter(health, attemptsOf(outcomes), new Date());
    if (!reason) return;
    const { state } = await this.streams.execute(webhookAggregate, id, { actor: systemActor }, (webhook) => ({
      // If someone has changed the webhook in the meantime, they may have fixed it.
      events: webhook?.version === version ? pauseWebhook(webhook, reason) : [],
    }));
    if (state?.paused === reason) this.logger.warn(`Webhook ${id} is paused: its endpoint is ${reason}`);
  }
}
