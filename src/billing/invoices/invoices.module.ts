import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CustomersModule } from '../../customers/customers.module.js';
import { AllocationsModule } from '../allocations/allocations.module.js';
import { PaymentsModule } from '../payments/payments.module.js';
import { PdfModule } from '../pdf/pdf.module.js';
import { InvoicePayment } from './invoice-payment.entity.js';
import { InvoicePaymentsRepository } from './invoice-payments.repository.js';
import { Invoice } from './invoice.entity.js';
import { InvoicesController } from './invoices.controller.js';
import { InvoicesRepository } from './invoices.repository.js';
import { InvoicesService } from './invoices.service.js';

@Module({
  imports: [
    TypeOrmModule.forFeature([Invoice, InvoicePayment]),
    CustomersModule,
    AllocationsModule,
    PaymentsModule,
    PdfModule,
  ],
  controllers: [InvoicesController],
  providers: [InvoicesService, InvoicesRepository, InvoicePaymentsRepository],
  exports: [InvoicesService],
})
export class InvoicesModule {}
