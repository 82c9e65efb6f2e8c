import { Body, Controller, HttpStatus, Param, Query } from '@nestjs/common';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { PageQuery } from '../../platform/paging/page.dto.js';
import { DeliveriesService } from './deliveries.service.js';
import {
  CreateWebhookDto,
  DeliveryDto,
  DeliveryPage,
  DeliveryQuery,
  PatchWebhookDto,
  WebhookDto,
  WebhookPage,
  WebhookWithSecretDto,
} from './webhook.dto.js';
import { WebhooksService } from './webhooks.service.js';

const access = Access.Admin;

@Controller('api/webhooks')
export class WebhooksController {
  constructor(
    private readonly webhooks: WebhooksService,
    private readonly deliveries: DeliveriesService,
  ) {}

  @Route.Post('', {
    summary: 'Create a webhook',
    description: 'The example is paused, so that trying it sends nothing. Leave out `isActive` to get deliveries.',
    access,
    returns: WebhookWithSecretDto,
    example: { url: 'https://shop.example/hooks', events: ['order.created', 'webhook.*'], isActive: false },
    errors: { 409: '`too_many_webhooks`.' },
  })
  create(@Body() body: CreateWebhookDto): Promise<WebhookWithSecretDto> {
    return this.webhooks.create(body);
  }

  @Route.Get('', { summary: 'List webhooks', access, returns: WebhookPage })
  list(@Query() query: PageQuery): Promise<WebhookPage> {
    return this.webhooks.list(query);
  }

  @Route.Get(':id', { summary: 'Read a webhook', access, returns: WebhookDto })
  get(@Param('id') id: number): Promise<WebhookDto> {
    return this.webhooks.get(id);
  }

  @Route.Patch(':id', { summary: 'Edit a webhook', access, example: { events: ['order.*', 'stock.low'] } })
  patch(@Param('id') id: number, @Body() body: PatchWebhookDto): Promise<void> {
    return this.webhooks.patch(id, body);
  }

  @Route.Post(':id/rotate-secret', {
    summary: "Replace a webhook's secret",
    description: 'For 24 hours, deliveries are signed with the old secret as well.',
    access,
    status: HttpStatus.OK,
    returns: WebhookWithSecretDto,
  })
  rotateSecret(@Param('id') id: number): Promise<WebhookWithSecretDto> {
    return this.webhooks.rotateSecret(id);
  }

  @Route.Get(':id/deliveries', { summary: "List a webhook's deliveries", access, returns: DeliveryPage })
  listDeliveries(@Param('id') id: number, @Query() query: DeliveryQuery): Promise<DeliveryPage> {
    return this.deliveries.list(id, query);
  }

  @Route.Post(':id/deliveries/:deliveryId/resend', {
    summary: 'Send a delivery again',
    description: 'It is tried once even if the webhook is paused. A delivery is listed a moment after its event.',
    access,
    status: HttpStatus.OK,
    returns: DeliveryDto,
  })
  resend(@Param('id') id: number, @Param('deliveryId') deliveryId: number): Promise<DeliveryDto> {
    return this.deliveries.resend(id, deliveryId);
  }

  @Route.Delete(':id', { summary: 'Delete a webhook and its deliveries', access })
  delete(@Param('id') id: number): Promise<void> {
    return this.webhooks.delete(id);
  }
}
