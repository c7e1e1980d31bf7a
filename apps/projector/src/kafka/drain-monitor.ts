import { Inject, Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { WorkerLoop } from '@waypost/worker-loop';
import { Cluster } from '@waypost/kafka';
import { SETTINGS, type Settings } from '@waypost/settings';
import { withShutdownTimeout } from '../coordination/shutdown-timeout';
import { kafkaMode } from './kafka-mode';
import { ClickConsumer } from './click-consumer';

/** While Kafka is being switched off, logs when every click in the topic has been counted. */
@Injectable()
export class DrainMonitor implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger('Kafka');
  private readonly loop = new WorkerLoop('Kafka drain', () => this.check(), 2000);
  private drained = false;

  constructor(
    private readonly cluster: Cluster,
    private readonly consumer: ClickConsumer,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  onApplicationBootstrap(): void {
    if (kafkaMode(this.settings) === 'draining') this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return withShutdownTimeout(this.loop.stop());
  }

  private async check(): Promise<boolean> {
    const { topic, groupId } = this.consumer;
    const drained = await this.cluster.hasNoLag(topic, groupId);
    if (drained && !this.drained) this.logger.log(`Drained: every click in ${topic} is counted`);
    if (!drained && this.drained) this.logger.warn(`Not drained after all: something still writes to ${topic}`);
    this.drained = drained;
    return false;
  }
}
