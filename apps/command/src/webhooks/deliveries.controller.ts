import { Controller, Get, Param, Post, Query, UseGuards } from '@nestjs/common';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import { type Page, pageSchema } from '../base/http/paging';
import { Returns } from '../base/http/returns';
import { AllDomainsGuard } from './all-domains.guard';
import { DeliveryLog } from './delivery-log';
import { type DeliveryFilter, deliveryFilterSchema, type DeliveryView, deliveryViewSchema } from './delivery-schemas';

@Controller('v1/webhooks/:id/deliveries')
@UseGuards(AllDomainsGuard)
export class DeliveriesController {
  constructor(private readonly log: DeliveryLog) {}

  @Get()
  @Permit('admin')
  @Returns("List a webhook's deliveries, newest first", 200, pageSchema(deliveryViewSchema))
  listWebhookDeliveries(
    @Param('id') id: string,
    @Query({ schema: deliveryFilterSchema }) filter: DeliveryFilter,
  ): Promise<Page<DeliveryView>> {
    return this.log.list(id, filter);
  }

  @Get(':deliveryId')
  @Permit('admin')
  @Returns('Read a delivery', 200, deliveryViewSchema)
  getWebhookDelivery(@Param('id') id: string, @Param('deliveryId') deliveryId: string): Promise<DeliveryView> {
    return this.log.get(id, deliveryId);
  }

  @Post(':deliveryId/redeliver')
  @Permit('admin')
  @Returns('Send a delivery again, under the same id', 200, deliveryViewSchema)
  redeliverWebhookDelivery(
    @Param('id') id: string,
    @Param('deliveryId') deliveryId: string,
    @Caller() caller: Caller,
  ): Promise<DeliveryView> {
    return this.log.redeliver(id, deliveryId, caller);
  }
}
