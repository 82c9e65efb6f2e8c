import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { filter } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { PaymentDto, type PaymentPage } from './invoice.dto.js';
import { Payment } from './invoice.entity.js';

@Injectable()
export class PaymentsRepository extends TableRepository<Payment, PaymentDto> {
  protected readonly noun = 'payment';
  protected readonly entity = Payment;
  protected readonly view = new View(PaymentDto, 'payments');
  protected override readonly visibleToCustomer = (customerId: number): Sql =>
    sql`(SELECT customer_id FROM invoices WHERE invoices.id = invoice_id) = ${customerId}`;

  listOfInvoice(invoiceId: number, query: PageQuery): Promise<PaymentPage> {
    return this.page(query, filter('invoice_id', '=', invoiceId));
  }

  getOfInvoice(invoiceId: number, id: number): Promise<PaymentDto> {
    return this.get(id, filter('invoice_id', '=', invoiceId));
  }
}
