import { Module } from '@nestjs/common';
import { CustomersModule } from '../../customers/customers.module.js';
import { OrdersModule } from '../../sales/orders/orders.module.js';
import { EventsModule } from '../events/events.module.js';
import { MailService } from './mail.service.js';

@Module({ imports: [EventsModule, OrdersModule, CustomersModule], providers: [MailService] })
export class MailModule {}
