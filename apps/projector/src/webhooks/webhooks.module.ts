import { Module } from '@nestjs/common';
import { Database } from '@waypost/database';
import { EventStore, Streams } from '@waypost/event-store';
import { required, SETTINGS, type Settings } from '@waypost/settings';
import { ClickBatcher } from './click-batcher';
import { DeliveryQueue } from './delivery-queue';
import { PayloadBuilder } from './payload-builder';
import { WebhookJobs } from './webhook-jobs';
import { WebhookSender } from './webhook-sender';

// On the shared pool, projecting a change to a link would queue behind the queries of every busy sender.
const dedicatedPool = {
  provide: Database,
  inject: [SETTINGS],
  useFactory: (settings: Settings) => new Database(required(settings, 'DATABASE_URL')),
};

// These are created again here, so that they use that pool.
const stores = [dedicatedPool, EventStore, Streams];

@Module({ providers: [...stores, ClickBatcher, DeliveryQueue, PayloadBuilder, WebhookSender, WebhookJobs] })
export class WebhooksModule {}
