import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { EnrichedClick } from '@waypost/click-store';
import { KafkaCluster, Publisher } from '@waypost/kafka';
import { SETTINGS, type Settings } from '@waypost/settings';
import type { ClickSink } from '../clicks/click-sink';
import { clickMessages } from './cloud-events';

@Injectable()
export class ClickPublisher implements ClickSink, OnApplicationShutdown {
  /** One write is one Kafka transaction, which the broker aborts after a minute. */
  readonly maxClicks = 10_000;
  private readonly publisher: Publisher;

  constructor(
    cluster: KafkaCluster,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.publisher = new Publisher(cluster, cluster.nameOf('clicks'));
  }

  prepare(): Promise<void> {
    return this.publisher.initTransactions();
  }

  write(clicks: EnrichedClick[]): Promise<void> {
    return this.publisher.publish(clickMessages(clicks, this.settings.WAYPOST_BASE_URL));
  }

  onApplicationShutdown(): void {
    this.publisher.disconnect();
  }
}
