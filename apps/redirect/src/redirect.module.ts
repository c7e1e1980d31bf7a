import { Module } from '@nestjs/common';
import { SettingsModule } from '@waypost/lifecycle';
import { RedisModule } from '@waypost/redis';
import { ClickRecorder } from './clicks/click-recorder';
import { HitRecorder } from './clicks/hit-recorder';
import { GuardedLinks } from './guards/guarded-links';
import { VisitorServer } from './http/visitor-server';
import { VisitMetrics } from './metrics/visit-metrics';
import { OriginProxy } from './origin/origin-proxy';
import { CachedRoutes } from './routes/cached-routes';
import { VisitHandler } from './visits/visit-handler';
import { VisitResolver } from './visits/visit-resolver';
import { VisitorLocator } from './visits/visitor-locator';

@Module({
  imports: [SettingsModule, RedisModule],
  providers: [
    CachedRoutes,
    ClickRecorder,
    HitRecorder,
    OriginProxy,
    GuardedLinks,
    VisitorLocator,
    VisitMetrics,
    VisitResolver,
    VisitHandler,
    VisitorServer,
  ],
})
export class RedirectModule {}
