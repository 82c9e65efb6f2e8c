import { Module } from '@nestjs/common';
import { CreditNotesModule } from '../../billing/credit-notes/credit-notes.module.js';
import { PaymentsModule } from '../../billing/payments/payments.module.js';
import { PdfModule } from '../../billing/pdf/pdf.module.js';
import { CustomersModule } from '../../customers/customers.module.js';
import { OrdersModule } from '../orders/orders.module.js';
import { OrderBillingController } from './order-billing.controller.js';
import { OrderBillingService } from './order-billing.service.js';

@Module({
  imports: [CustomersModule, OrdersModule, PaymentsModule, CreditNotesModule, PdfModule],
  controllers: [OrderBillingController],
  providers: [OrderBillingService],
  exports: [OrderBillingService],
})
export class OrderBillingModule {}
