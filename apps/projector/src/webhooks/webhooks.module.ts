import { Module } from '@nestjs/common';
import { Database } from '@waypost/database';
import { EventStore, Streams } from '@waypost/event-store';
import { required, SETTINGS, type Settings } from '@waypost/settings';
import { ClickBatches } from './click-batches';
import { DueDeliveries } from './due-deliveries';
import { Messages } from './messages';
import { Sender } from './sender';
import { WebhookJobs } from './webhook-jobs';

// On the app's own pool, a change to a link would queue behind the queries of every busy sender.
const ownPool = {
  provide: Database,
  inject: [SETTINGS],
  useFactory: (settings: Settings) => new Database(required(settings, 'DATABASE_URL')),
};

@Module({ providers: [ownPool, EventStore, Streams, ClickBatches, DueDeliveries, Messages, Sender, WebhookJobs] })
export class WebhooksModule {}
