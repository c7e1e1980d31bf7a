import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { EventStore } from '@waypost/event-store';
import { WorkerLoop } from '@waypost/worker-loop';
import { requestLimits } from '../limits';

const intervalMs = 3_600_000;

/** Deletes the idempotency records that have outlived their lifetime. */
@Injectable()
export class IdempotencyExpiry implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loop = new WorkerLoop('Idempotency keys', () => this.step(), intervalMs);

  constructor(private readonly store: EventStore) {}

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }

  private async step(): Promise<boolean> {
    await this.store.deleteIdempotencyRecordsBefore(new Date(Date.now() - requestLimits.idempotencyKeyLifetimeMs));
    return false;
  }
}
