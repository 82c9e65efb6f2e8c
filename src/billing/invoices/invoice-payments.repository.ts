import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Matching } from '../../platform/database/find-operators.js';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { InvoicePayment } from './invoice-payment.entity.js';
import { PaymentDto, type PaymentPage } from './invoice.dto.js';

@Injectable()
export class InvoicePaymentsRepository extends RecordRepository<InvoicePayment, PaymentDto> {
  constructor(@InjectRepository(InvoicePayment) repository: Repository<InvoicePayment>) {
    super(repository, PaymentDto, 'payment');
  }

  listOfInvoice(invoiceId: number, query: PageQuery): Promise<PaymentPage> {
    return this.page(query, { invoiceId });
  }

  protected override visibleToCustomer(customerId: number): Where<InvoicePayment> {
    return {
      invoiceId: Matching(
        customerId,
        (id, value) => `(SELECT customer_id FROM invoices WHERE invoices.id = ${id}) = ${value}`,
      ),
    };
  }
}
