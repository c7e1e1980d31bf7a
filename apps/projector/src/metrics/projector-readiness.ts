import { Injectable } from '@nestjs/common';
import { EventStore } from '@waypost/event-store';
import { addReadinessCheck } from '@waypost/metrics';
import { RouteReader } from '@waypost/route-store';
import { failingLoops } from '@waypost/worker-loop';
import { Redis } from 'ioredis';

/** A projector is ready while it can do all of its work. */
@Injectable()
export class ProjectorReadiness {
  constructor(store: EventStore, redis: Redis) {
    const routes = new RouteReader(redis);
    addReadinessCheck(() => store.head(), 'PostgreSQL is away');
    // Redis only has to answer. It may be empty, because filling it is the projector's job.
    addReadinessCheck(() => routes.position(), 'Redis is away');
    addReadinessCheck(() => !Object.values(failingLoops()).includes(1), 'A task is held up: the log has the cause');
  }
}
