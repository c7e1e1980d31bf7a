import { Module } from '@nestjs/common';
import { AllowanceSeeder } from './allowance-seeder';
import { RouteChanges } from './route-changes';
import { RouteProjection } from './route.projection';

@Module({ providers: [AllowanceSeeder, RouteChanges, RouteProjection] })
export class RoutesModule {}
