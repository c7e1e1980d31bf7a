import { Module } from '@nestjs/common';
import { DeliveriesController } from './deliveries.controller';
import { DeliveryLog } from './delivery-log';
import {
  ChangeWebhookHandler,
  CreateWebhookHandler,
  DeleteWebhookHandler,
  RotateWebhookSecretHandler,
  SetWebhookStateHandler,
} from './webhook.commands';
import { WebhookQueries } from './webhook.queries';
import { WebhooksController } from './webhooks.controller';

@Module({
  controllers: [WebhooksController, DeliveriesController],
  providers: [
    WebhookQueries,
    DeliveryLog,
    CreateWebhookHandler,
    RotateWebhookSecretHandler,
    ChangeWebhookHandler,
    SetWebhookStateHandler,
    DeleteWebhookHandler,
  ],
})
export class WebhooksModule {}
