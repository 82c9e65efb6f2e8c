import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { EventsModule } from '../events/events.module.js';
import { DeliveriesCleanUpService } from './deliveries-clean-up.service.js';
import { DeliveriesRepository } from './deliveries.repository.js';
import { DeliveriesService } from './deliveries.service.js';
import { WebhookSender } from './webhook-sender.js';
import { Webhook, WebhookDelivery } from './webhook.entity.js';
import { WebhooksController } from './webhooks.controller.js';
import { WebhooksRepository } from './webhooks.repository.js';
import { WebhooksService } from './webhooks.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([Webhook, WebhookDelivery]), EventsModule],
  controllers: [WebhooksController],
  providers: [
    WebhooksService,
    DeliveriesService,
    DeliveriesCleanUpService,
    WebhookSender,
    WebhooksRepository,
    DeliveriesRepository,
  ],
})
export class WebhooksModule {}
