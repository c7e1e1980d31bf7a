import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { WorkerLoop } from '@waypost/worker-loop';
import { AppendSignal, Checkpoints, EventStore } from '@waypost/event-store';
import { Cluster, Publisher } from '@waypost/kafka';
import { SETTINGS, type Settings } from '@waypost/settings';
import { Redis } from 'ioredis';
import { RedisLease } from '../turns/redis-lease';
import { Turn, waitBriefly } from '../turns/turn';
import { eventMessage } from './cloud-events';
import { kafkaMode } from './kafka-mode';

const checkpoint = 'kafka-events';

/** Publishes the log from its first event on. It has a checkpoint of its own, which no rebuild moves. */
@Injectable()
export class EventTopic implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loop = new WorkerLoop('Kafka events', () => this.turn.take(() => this.step()), 1000);
  private readonly publisher: Publisher;
  private readonly turn: Turn;

  constructor(
    private readonly store: EventStore,
    private readonly checkpoints: Checkpoints,
    private readonly appended: AppendSignal,
    @Inject(SETTINGS) private readonly settings: Settings,
    cluster: Cluster,
    redis: Redis,
  ) {
    this.publisher = new Publisher(cluster, cluster.nameOf('events'));
    this.turn = new Turn(new RedisLease(redis, 'waypost:kafka:events-publisher'));
  }

  onApplicationBootstrap(): void {
    if (kafkaMode(this.settings) !== 'on') return;
    this.appended.listen(() => this.loop.wake());
    this.loop.start();
  }

  async onModuleDestroy(): Promise<void> {
    await waitBriefly(this.loop.stop());
    this.publisher.drop();
    await this.turn.pass();
  }

  /** Unlike other readers of the log, this one may read its checkpoint only once it has taken over. */
  private async step(): Promise<boolean> {
    await this.publisher.takeOver();
    const from = await this.checkpoints.read(checkpoint);
    const events = await this.store.readAfter(from);
    const last = events.at(-1);
    if (!last) return false;
    await this.publisher.publish(events.map((event) => eventMessage(event, this.settings.WAYPOST_BASE_URL)));
    await this.checkpoints.advance(checkpoint, from, last.position);
    return true;
  }
}
