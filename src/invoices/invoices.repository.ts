import { Injectable } from '@nestjs/common';
import sql, { raw, type Sql } from 'sql-template-tag';
import { filter, limitTo, prepared } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import type { Decimal } from '../platform/numbers/decimal.js';
import type { JsonList } from '../platform/paging/json-list.js';
import { readList } from '../platform/paging/read-page.js';
import { insertLines, type NewBilledLine, takeNumber } from './billing-sql.js';
import { BilledLineDto, InvoiceDto, type InvoicePage, type InvoiceQuery } from './invoice.dto.js';
import { Invoice } from './invoice.entity.js';

type NewInvoice = Omit<Invoice, 'id' | 'number' | 'createdAt' | 'amountPaid' | 'amountCredited'>;

const IS_OPEN = 'amount_paid + amount_credited < total';

@Injectable()
export class InvoicesRepository extends TableRepository<Invoice, InvoiceDto> {
  protected readonly noun = 'invoice';
  protected readonly entity = Invoice;
  protected readonly view = new View(InvoiceDto, 'invoices', {
    lines: new View(BilledLineDto, 'invoice_lines').asList('invoice_id = invoices.id'),
    amountDue: 'total - amount_paid - amount_credited',
    status: `CASE WHEN ${IS_OPEN} THEN 'open' ELSE 'paid' END`,
  });
  protected override readonly visibleToCustomer = (customerId: number): Sql => sql`customer_id = ${customerId}`;
  protected override readonly sorts = { number: 'number', total: 'total', createdAt: 'created_at', dueAt: 'due_at' };

  list(query: InvoiceQuery): Promise<InvoicePage> {
    return this.page(
      query,
      filter('customer_id', '=', query.customerId),
      filter('order_id', '=', query.orderId),
      filter(`(${IS_OPEN})`, '=', query.status && query.status === 'open'),
    );
  }

  listOpen(customerId: number, limit: number): Promise<JsonList<InvoiceDto>> {
    const statement = sql`SELECT ${this.view.json} AS json FROM invoices
      WHERE customer_id = ${customerId} AND ${raw(IS_OPEN)} ORDER BY id ${limitTo(limit)}`;
    return readList(this.database, prepared(statement));
  }

  async lockOpenOfOrder(orderId: number): Promise<InvoiceDto[]> {
    const rows = await this.database.write<object>(sql`
      SELECT ${this.view.columns} FROM invoices WHERE order_id = ${orderId} AND ${raw(IS_OPEN)} ORDER BY id FOR NO KEY UPDATE`);
    return rows.map((row) => this.view.toDto(row));
  }

  insertNumbered(invoice: NewInvoice, lines: NewBilledLine[]): Promise<{ id: number; number: number }> {
    return this.database.writeOne(
      prepared(sql`
        WITH taken AS (${takeNumber('invoice')}),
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

  async addTo(column: 'amount_paid' | 'amount_credited', id: number, amount: Decimal): Promise<void> {
    await this.database.write(sql`UPDATE invoices SET ${raw(column)} = ${raw(column)} + ${amount} WHERE id = ${id}`);
  }
}
