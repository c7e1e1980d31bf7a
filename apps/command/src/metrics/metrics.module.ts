import { Module } from '@nestjs/common';
import { EventStore } from '@waypost/event-store';
import { addReadinessCheck } from '@waypost/metrics';
import { BacklogMetrics } from './backlog-metrics';
import { LagMetrics } from './lag-metrics';

/** This app reports what waits for the projector, because that matters most while no projector runs. */
@Module({ providers: [BacklogMetrics, LagMetrics] })
export class MetricsModule {
  constructor(store: EventStore) {
    addReadinessCheck(() => store.head(), 'PostgreSQL is away');
  }
}
