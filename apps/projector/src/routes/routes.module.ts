import { Module } from '@nestjs/common';
import { ClickQuotaSeeder } from './click-quota-seeder';
import { LogDivergenceDetector } from './log-divergence-detector';
import { RouteChanges } from './route-changes';
import { RouteProjection } from './route.projection';

@Module({
  providers: [ClickQuotaSeeder, RouteChanges, RouteProjection, LogDivergenceDetector],
  exports: [RouteChanges],
})
export class RoutesModule {}
