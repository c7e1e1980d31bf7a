import { Module } from '@nestjs/common';
import { SettingsModule } from '@waypost/app-process';
import { EventStoreModule } from '@waypost/event-store';
import { JobsModule } from '@waypost/jobs';
import { RedisModule } from '@waypost/redis';
import { ClicksModule } from './clicks/clicks.module';
import { LinkListProjection } from './link-list/link-list.projection';
import { RoutesModule } from './routes/routes.module';

@Module({
  imports: [SettingsModule, EventStoreModule, RedisModule, JobsModule, RoutesModule, ClicksModule],
  providers: [LinkListProjection],
})
export class ProjectorModule {}
