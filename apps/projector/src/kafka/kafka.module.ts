import { Global, Module } from '@nestjs/common';
import { Cluster } from '@waypost/kafka';
import { SETTINGS, type Settings } from '@waypost/settings';
import { ClickPublisher } from './click-publisher';
import { EventPublisher } from './event-publisher';

@Global()
@Module({
  providers: [
    { provide: Cluster, inject: [SETTINGS], useFactory: (settings: Settings) => new Cluster(settings) },
    ClickPublisher,
    EventPublisher,
  ],
  exports: [Cluster, ClickPublisher],
})
export class KafkaModule {}
