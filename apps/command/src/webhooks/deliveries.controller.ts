import { Controller, Get, Param, Post, Query, UseGuards } from '@nestjs/common';
import { Permit } from '../base/auth/permit';
import { Caller } from '../base/auth/caller';
import { Answers } from '../base/http/openapi';
import { pageSchema } from '../base/http/paging';
import { AllDomainsGuard } from './all-domains.guard';
import { DeliveryLog } from './delivery-log';
import { type DeliveryFilter, deliveryFilterSchema, deliveryViewSchema } from './delivery-schemas';

@Controller('v1/webhooks/:id/deliveries')
@UseGuards(AllDomainsGuard)
export class DeliveriesController {
  constructor(private readonly log: DeliveryLog) {}

  @Get()
  @Permit('admin')
  @Answers("List a webhook's deliveries, newest first", 200, pageSchema(deliveryViewSchema))
  listWebhookDeliveries(
    @Param('id') id: string,
    @Query({ schema: deliveryFilterSchema }) filter: DeliveryFilter,
  ): Promise<unknown> {
    return this.log.list(id, filter);
  }

  @Get(':deliveryId')
  @Permit('admin')
  @Answers('Read a delivery', 200, deliveryViewSchema)
  getWebhookDelivery(@Param('id') id: string, @Param('deliveryId') deliveryId: string): Promise<unknown> {
    return this.log.get(id, deliveryId);
  }

  @Post(':deliveryId/redeliver')
  @Permit('admin')
  @Answers('Send a delivery again, under the same id', 200, deliveryViewSchema)
  redeliverWebhookDelivery(
    @Param('id') id: string,
    @Param('deliveryId') deliveryId: string,
    @Caller() caller: Caller,
  ): Promise<unknown> {
    return this.log.redeliver(id, deliveryId, caller);
  }
}
