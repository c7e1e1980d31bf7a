import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { WorkerLoop } from '@waypost/worker-loop';
import { limits } from '@waypost/domain';
import { LogReaders } from '@waypost/event-store';
import { Jobs } from '@waypost/jobs';
import { ClickBatches } from './click-batches';
import { DueDeliveries } from './due-deliveries';
import { fanOut } from './fan-out';
import { Sender } from './sender';

const clickPollMs = 1000;

/** Log and clicks → webhook_deliveries → queue → endpoints. The table holds what is to do, so Redis may lose the queue. */
@Injectable()
export class WebhookJobs implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly clickLoop: WorkerLoop;

  constructor(readers: LogReaders, jobs: Jobs, due: DueDeliveries, sender: Sender, batches: ClickBatches) {
    const wake = jobs.feed<{ id: string }>('webhooks', {
      // One job for each webhook, and room for them all and for those just deleted: none ever waits for another.
      concurrency: 2 * limits.webhooks,
      due: async (limit) => (await due.webhookIds(limit)).map((id) => ({ id: `webhook-${id}`, data: { id } })),
      run: ({ data }, stopping) => sender.drain(data.id, stopping),
    });
    readers.add({
      name: 'webhooks',
      gatherMs: 100,
      read: (events) => (transaction) => fanOut(transaction, events),
      written: wake,
    });
    const cutBatches = async (): Promise<boolean> => {
      const { any, more } = await batches.cut();
      if (any) wake();
      return more;
    };
    this.clickLoop = new WorkerLoop('Webhooks (clicks)', cutBatches, clickPollMs, { idleBackoff: 'long' });
  }

  onApplicationBootstrap(): void {
    this.clickLoop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.clickLoop.stop();
  }
}
