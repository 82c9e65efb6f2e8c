import { Module } from '@nestjs/common';
import { InvoicesModule } from '../../billing/invoices/invoices.module.js';
import { CustomersModule } from '../../customers/customers.module.js';
import { OrdersModule } from '../../sales/orders/orders.module.js';
import { EventsModule } from '../events/events.module.js';
import { MailService } from './mail.service.js';

@Module({ imports: [EventsModule, OrdersModule, InvoicesModule, CustomersModule], providers: [MailService] })
export class MailModule {}
