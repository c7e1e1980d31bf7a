import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Notifications } from '@waypost/database';
import { checkpointChannel, Checkpoints, LINK_LIST } from '@waypost/event-store';
import { Subscription } from '@waypost/redis';
import { PROGRESS_CHANNEL, RouteReader } from '@waypost/route-store';
import { required, SETTINGS, type Settings } from '@waypost/settings';
import { Redis } from 'ioredis';
import { ProjectionProgress } from './projection-progress';

const timeoutMs = 2000;
/** A stalled subscription only slows commands down, because a waiting command also polls. */
const heartbeatMs = 4000;

/** Lets a command wait until its events show in the routes and in the link list. */
@Injectable()
export class ReadModels implements OnApplicationShutdown {
  private readonly routes: ProjectionProgress;
  private readonly linkList: ProjectionProgress;
  private readonly subscription: Subscription;
  private readonly notifications: Notifications;

  constructor(@Inject(SETTINGS) settings: Settings, checkpoints: Checkpoints, redis: Redis) {
    const reader = new RouteReader(redis);
    this.routes = new ProjectionProgress(() => reader.position());
    this.linkList = new ProjectionProgress(() => checkpoints.read(LINK_LIST));
    const message = (position: string): void => this.routes.advanceTo(Number(position));
    this.subscription = new Subscription(settings, PROGRESS_CHANNEL, { message }, heartbeatMs);
    this.notifications = new Notifications(
      required(settings, 'DATABASE_URL'),
      checkpointChannel(LINK_LIST),
      (position) => this.linkList.advanceTo(Number(position)),
    );
  }

  async waitFor(position: number): Promise<boolean> {
    const reached = await Promise.all([this.routes.waitFor(position, timeoutMs), this.waitForLinkList(position)]);
    return !reached.includes(false);
  }

  waitForLinkList(position: number): Promise<boolean> {
    return this.linkList.waitFor(position, timeoutMs);
  }

  async onApplicationShutdown(): Promise<void> {
    this.subscription.close();
    await this.notifications.close();
  }
}
