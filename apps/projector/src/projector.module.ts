import { Module } from '@nestjs/common';
import { EventStoreModule } from '@waypost/event-store';
import { JobsModule } from '@waypost/jobs';
import { SettingsModule } from '@waypost/lifecycle';
import { OutboundModule } from '@waypost/outbound';
import { RedisModule } from '@waypost/redis';
import { ClicksModule } from './clicks/clicks.module';
import { HitCounter } from './hits/hit-counter';
import { KafkaModule } from './kafka/kafka.module';
import { LinkChecksModule } from './link-checks/link-checks.module';
import { LinkListProjection } from './link-list/link-list.projection';
import { ProjectorReadiness } from './metrics/projector-readiness';
import { RoutesModule } from './routes/routes.module';
import { TitlesModule } from './titles/titles.module';
import { VerifyModule } from './verify/verify.module';
import { WebhooksModule } from './webhooks/webhooks.module';

@Module({
  imports: [
    SettingsModule,
    EventStoreModule,
    RedisModule,
    JobsModule,
    OutboundModule,
    KafkaModule,
    RoutesModule,
    VerifyModule,
    ClicksModule,
    TitlesModule,
    LinkChecksModule,
    WebhooksModule,
  ],
  providers: [ProjectorReadiness, LinkListProjection, HitCounter],
})
export class ProjectorModule {}
