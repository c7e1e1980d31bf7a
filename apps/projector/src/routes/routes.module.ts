import { Module } from '@nestjs/common';
import { ClickQuota, RouteAudit, RouteWriter } from '@waypost/route-store';
import { Redis } from 'ioredis';
import { ClickQuotaSeeder } from './click-quota-seeder';
import { LogDivergenceDetector } from './log-divergence-detector';
import { RouteChanges } from './route-changes';
import { RouteProjection } from './route.projection';

const stores = [ClickQuota, RouteAudit, RouteWriter].map((Store) => ({
  provide: Store,
  inject: [Redis],
  useFactory: (redis: Redis) => new Store(redis),
}));

@Module({
  providers: [...stores, ClickQuotaSeeder, RouteChanges, RouteProjection, LogDivergenceDetector],
  exports: [RouteAudit, RouteWriter, RouteChanges],
})
export class RoutesModule {}
