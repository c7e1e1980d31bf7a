import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { AppendSignal, Checkpoints, EventStore } from '@waypost/event-store';
import { KafkaCluster, Publisher } from '@waypost/kafka';
import { SETTINGS, type Settings } from '@waypost/settings';
import { WorkerLoop } from '@waypost/worker-loop';
import { Redis } from 'ioredis';
import { RedisLease } from '../coordination/redis-lease';
import { withShutdownTimeout } from '../coordination/shutdown-timeout';
import { eventMessage } from './cloud-events';
import { kafkaMode } from './kafka-mode';

const checkpoint = 'kafka-events';

/** Publishes the event log to Kafka from its first event. It has its own checkpoint, which a rebuild does not reset. */
@Injectable()
export class EventPublisher implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loop = new WorkerLoop('Kafka events', () => this.lease.runIfFree(() => this.step()), 1000);
  private readonly publisher: Publisher;
  private readonly lease: RedisLease;

  constructor(
    private readonly store: EventStore,
    private readonly checkpoints: Checkpoints,
    private readonly appended: AppendSignal,
    @Inject(SETTINGS) private readonly settings: Settings,
    cluster: KafkaCluster,
    redis: Redis,
  ) {
    this.publisher = new Publisher(cluster, cluster.nameOf('events'));
    this.lease = new RedisLease(redis, 'waypost:kafka:events-publisher');
  }

  onApplicationBootstrap(): void {
    if (kafkaMode(this.settings) !== 'on') return;
    this.appended.listen(() => this.loop.wake());
    this.loop.start();
  }

  async onModuleDestroy(): Promise<void> {
    await withShutdownTimeout(this.loop.stop());
    this.publisher.disconnect();
    await this.lease.release();
  }

  /** The checkpoint is read only after earlier publishers are fenced off, which is why this is not a LogReader. */
  private async step(): Promise<boolean> {
    await this.publisher.initTransactions();
    const from = await this.checkpoints.read(checkpoint);
    const events = await this.store.readAfter(from);
    const last = events.at(-1);
    if (!last) return false;
    await this.publisher.publish(events.map((event) => eventMessage(event, this.settings.WAYPOST_BASE_URL)));
    await this.checkpoints.advance(checkpoint, from, last.position);
    return true;
  }
}
