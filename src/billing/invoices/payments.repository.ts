import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Matching } from '../../platform/database/find-operators.js';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { PaymentDto, type PaymentPage } from './invoice.dto.js';
import { Payment } from './invoice.entity.js';

@Injectable()
export class PaymentsRepository extends RecordRepository<Payment, PaymentDto> {
  constructor(@InjectRepository(Payment) repository: Repository<Payment>) {
    super(repository, PaymentDto, 'payment');
  }

  listOfInvoice(invoiceId: number, query: PageQuery): Promise<PaymentPage> {
    return this.page(query, { invoiceId });
  }

  protected override visibleToCustomer(customerId: number): Where<Payment> {
    return {
      invoiceId: Matching(
        customerId,
        (id, value) => `(SELECT customer_id FROM invoices WHERE invoices.id = ${id}) = ${value}`,
      ),
    };
  }
}
