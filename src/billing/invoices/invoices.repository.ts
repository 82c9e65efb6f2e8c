import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql, { raw } from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import { limitTo, prepared } from '../../platform/database/sql.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import type { JsonList } from '../../platform/paging/json-list.js';
import { readList } from '../../platform/paging/read-page.js';
import type { Totals } from '../pricing/pricing.js';
import { insertLines, type NewBilledLine, nextNumber } from './billing-sql.js';
import { InvoiceDto, type InvoicePage, type InvoiceQuery } from './invoice.dto.js';
import { Invoice, INVOICE_IS_OPEN } from './invoice.entity.js';

type NewInvoice = Pick<Invoice, 'orderId' | 'shipmentId' | 'customerId' | 'billTo' | 'dueAt'> & Totals;

const STATUS_CONDITIONS = { open: INVOICE_IS_OPEN, paid: `NOT (${INVOICE_IS_OPEN})` };

@Injectable()
export class InvoicesRepository extends RecordRepository<Invoice, InvoiceDto> {
  protected override readonly sorts = { number: 'number', total: 'total', createdAt: 'created_at', dueAt: 'due_at' };

  constructor(@InjectRepository(Invoice) repository: Repository<Invoice>) {
    super(repository, InvoiceDto, 'invoice');
  }

  list(query: InvoiceQuery): Promise<InvoicePage> {
    const { customerId, orderId, status } = query;
    return this.page(query, { customerId, orderId }, status && STATUS_CONDITIONS[status]);
  }

  listOpen(customerId: number, limit: number): Promise<JsonList<InvoiceDto>> {
    const statement = sql`SELECT ${this.view.json} AS json FROM invoices
      WHERE customer_id = ${customerId} AND ${raw(INVOICE_IS_OPEN)} ORDER BY id ${limitTo(limit)}`;
    return readList(this.database, prepared(statement));
  }

  /** Locks the order's open invoices, oldest first, and reads them without their lines. */
  lockOpenOfOrder(orderId: number): Promise<Invoice[]> {
    return this.select({ orderId }, INVOICE_IS_OPEN).orderBy('id').setLock('for_no_key_update').getMany();
  }

  insertNumbered(invoice: NewInvoice, lines: NewBilledLine[]): Promise<{ id: number; number: number }> {
    return this.database.writeOne(
      prepared(sql`
        WITH taken AS (${nextNumber('invoice')}),
        document AS (
          INSERT INTO invoices (number, order_id, shipment_id, customer_id, bill_to, subtotal, tax, shipping_amount,
            total, due_at, created_at)
          VALUES ((TABLE taken), ${invoice.orderId}, ${invoice.shipmentId}, ${invoice.customerId}, ${invoice.billTo},
            ${invoice.subtotal}, ${invoice.tax}, ${invoice.shippingAmount}, ${invoice.total}, ${invoice.dueAt},
            clock_timestamp())
          RETURNING id, number),
        lines AS (${insertLines('invoice_lines', 'invoice_id', lines)})
        TABLE document`),
    );
  }

  async addTo(figure: 'amountPaid' | 'amountCredited', id: number, amount: Decimal): Promise<void> {
    await this.repository.increment({ id }, figure, amount.toString());
  }

  protected override visibleToCustomer(customerId: number): Where<Invoice> {
    return { customerId };
  }
}
