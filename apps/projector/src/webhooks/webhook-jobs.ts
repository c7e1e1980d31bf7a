import { Injectable } from '@nestjs/common';
import { limits } from '@waypost/domain';
import { LogReaders } from '@waypost/event-store';
import { Jobs } from '@waypost/jobs';
import { ClickBatcher } from './click-batcher';
import { DeliveryQueue } from './delivery-queue';
import { fanOut } from './fan-out';
import { WebhookSender } from './webhook-sender';

const clickPollMs = 1000;

/**
 * Turns events and clicks into rows of webhook_deliveries, and sends those in jobs. The table records the outstanding
 * work, so nothing is lost if Redis loses the queue.
 */
@Injectable()
export class WebhookJobs {
  constructor(
    readers: LogReaders,
    jobs: Jobs,
    deliveries: DeliveryQueue,
    sender: WebhookSender,
    batcher: ClickBatcher,
  ) {
    const wake = jobs.poll<{ id: string }>('webhooks', {
      // Each webhook has one job. There is room for all of them, and for those just deleted, so none waits for another.
      concurrency: 2 * limits.webhooks,
      due: async (limit) =>
        (await deliveries.dueWebhookIds(limit)).map((id) => ({ id: `webhook-${id}`, data: { id } })),
      run: ({ data }, stopping) => sender.drain(data.id, stopping),
    });
    readers.add({
      name: 'webhooks',
      batchDelayMs: 100,
      read: (events) => (transaction) => fanOut(transaction, events),
      onWritten: wake,
    });
    jobs.loop('Webhooks (clicks)', () => batcher.createBatches(wake), clickPollMs, { idleBackoff: 'long' });
  }
}
