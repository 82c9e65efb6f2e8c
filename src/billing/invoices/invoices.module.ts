import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CustomersModule } from '../../customers/customers.module.js';
import { PricingModule } from '../pricing/pricing.module.js';
import { CreditNote } from './credit-note.entity.js';
import { CreditNotesController } from './credit-notes.controller.js';
import { CreditNotesRepository } from './credit-notes.repository.js';
import { CreditNotesService } from './credit-notes.service.js';
import { Invoice, Payment } from './invoice.entity.js';
import { InvoicesController } from './invoices.controller.js';
import { InvoicesRepository } from './invoices.repository.js';
import { InvoicesService } from './invoices.service.js';
import { PaymentsRepository } from './payments.repository.js';
import { PdfService } from './pdf.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([CreditNote, Invoice, Payment]), CustomersModule, PricingModule],
  controllers: [InvoicesController, CreditNotesController],
  providers: [
    InvoicesService,
    CreditNotesService,
    PdfService,
    InvoicesRepository,
    PaymentsRepository,
    CreditNotesRepository,
  ],
  exports: [InvoicesService, CreditNotesService],
})
export class InvoicesModule {}
