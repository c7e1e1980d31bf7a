import { Global, Module } from '@nestjs/common';
import { Cluster } from '@waypost/kafka';
import { SETTINGS, type Settings } from '@waypost/settings';
import { ClickTopic } from './click-topic';
import { EventTopic } from './event-topic';

@Global()
@Module({
  providers: [
    { provide: Cluster, inject: [SETTINGS], useFactory: (settings: Settings) => new Cluster(settings) },
    ClickTopic,
    EventTopic,
  ],
  exports: [Cluster, ClickTopic],
})
export class KafkaModule {}
