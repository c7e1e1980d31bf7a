import { Module } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { CqrsModule } from '@nestjs/cqrs';
import { EventStoreModule } from '@waypost/event-store';
import { SettingsModule } from '@waypost/lifecycle';
import { RedisModule } from '@waypost/redis';
import { AccessModule } from './access/access.module';
import { ConsistencyModule } from './base/consistency/consistency.module';
import { ProblemFilter } from './base/http/problem.filter';
import { ResponseInterceptor } from './base/http/response.interceptor';
import { SchemaPipe } from './base/http/schema.pipe';
import { ClicksModule } from './clicks/clicks.module';
import { DomainsModule } from './domains/domains.module';
import { EventsModule } from './events/events.module';
import { ExportsModule } from './exports/exports.module';
import { ImportsModule } from './imports/imports.module';
import { LinksModule } from './links/links.module';
import { MetricsModule } from './metrics/metrics.module';
import { MissesModule } from './misses/misses.module';
import { PagesModule } from './pages/pages.module';
import { ProvidersModule } from './providers/providers.module';
import { RewriteTagsModule } from './rewrite-tags/rewrite-tags.module';
import { RulesModule } from './rules/rules.module';
import { StatsModule } from './stats/stats.module';
import { StatusModule } from './status/status.module';
import { TagsModule } from './tags/tags.module';
import { VerificationsModule } from './verifications/verifications.module';
import { WebhooksModule } from './webhooks/webhooks.module';
import { YourlsModule } from './yourls/yourls.module';

@Module({
  imports: [
    CqrsModule.forRoot(),
    SettingsModule,
    EventStoreModule,
    RedisModule,
    ConsistencyModule,
    AccessModule,
    LinksModule,
    TagsModule,
    DomainsModule,
    ProvidersModule,
    RulesModule,
    RewriteTagsModule,
    ImportsModule,
    PagesModule,
    EventsModule,
    WebhooksModule,
    StatsModule,
    ClicksModule,
    ExportsModule,
    YourlsModule,
    MissesModule,
    StatusModule,
    VerificationsModule,
    MetricsModule,
  ],
  providers: [
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_PIPE, useClass: SchemaPipe },
    { provide: APP_INTERCEPTOR, useClass: ResponseInterceptor },
  ],
})
export class CommandModule {}
