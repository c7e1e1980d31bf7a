import { Inject, Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { WorkerLoop } from '@waypost/worker-loop';
import { Cluster } from '@waypost/kafka';
import { SETTINGS, type Settings } from '@waypost/settings';
import { waitBriefly } from '../turns/turn';
import { kafkaMode } from './kafka-mode';
import { StatisticsGroup } from './statistics-group';

/** Tells an operator who is switching Kafka off when that will leave no click behind. */
@Injectable()
export class DrainWatch implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger('Kafka');
  private readonly loop = new WorkerLoop('Kafka drain', () => this.look(), 2000);
  private drained = false;

  constructor(
    private readonly cluster: Cluster,
    private readonly group: StatisticsGroup,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  onApplicationBootstrap(): void {
    if (kafkaMode(this.settings) === 'draining') this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return waitBriefly(this.loop.stop());
  }

  private async look(): Promise<boolean> {
    const { topic, groupId } = this.group;
    const drained = await this.cluster.isReadToEnd(topic, groupId);
    if (drained && !this.drained) this.logger.log(`Drained: every click in ${topic} is counted`);
    if (!drained && this.drained) this.logger.warn(`Not drained after all: something still writes to ${topic}`);
    this.drained = drained;
    return false;
  }
}
