import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { WorkerLoop } from '@waypost/worker-loop';
import { EventStore } from '@waypost/event-store';

const hourMs = 3_600_000;
const lifetimeMs = 7 * 24 * hourMs;

/** Forgets idempotency keys after a week. */
@Injectable()
export class IdempotencyExpiry implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loop = new WorkerLoop('Idempotency keys', () => this.step(), hourMs);

  constructor(private readonly store: EventStore) {}

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }

  private async step(): Promise<boolean> {
    await this.store.deleteIdempotencyRecordsBefore(new Date(Date.now() - lifetimeMs));
    return false;
  }
}
