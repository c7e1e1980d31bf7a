import { Global, Module } from '@nestjs/common';
import { KafkaCluster } from '@waypost/kafka';
import { SETTINGS, type Settings } from '@waypost/settings';
import { ClickPublisher } from './click-publisher';
import { EventPublisher } from './event-publisher';

@Global()
@Module({
  providers: [
    { provide: KafkaCluster, inject: [SETTINGS], useFactory: (settings: Settings) => new KafkaCluster(settings) },
    ClickPublisher,
    EventPublisher,
  ],
  exports: [KafkaCluster, ClickPublisher],
})
export class KafkaModule {}
