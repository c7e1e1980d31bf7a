import { Module } from '@nestjs/common';
import { DeliveriesController } from './deliveries.controller';
import { DeliveryLog } from './delivery-log';
import { CreateWebhookHandler, RotateWebhookSecretHandler } from './secret.commands';
import { ChangeWebhookHandler, DeleteWebhookHandler, SetWebhookStateHandler } from './webhook.commands';
import { GetWebhookHandler, ListWebhooksHandler } from './webhook.queries';
import { Webhooks } from './webhooks';
import { WebhooksController } from './webhooks.controller';

@Module({
  controllers: [WebhooksController, DeliveriesController],
  providers: [
    Webhooks,
    DeliveryLog,
    CreateWebhookHandler,
    RotateWebhookSecretHandler,
    ChangeWebhookHandler,
    SetWebhookStateHandler,
    DeleteWebhookHandler,
    GetWebhookHandler,
    ListWebhooksHandler,
  ],
})
export class WebhooksModule {}
