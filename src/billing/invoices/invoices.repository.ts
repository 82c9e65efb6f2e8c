import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql, { raw, type Sql } from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import { limitTo, prepared } from '../../platform/database/sql.js';
import type { Export } from '../../platform/export/export.dto.js';
import type { JsonList } from '../../platform/paging/json-list.js';
import { readList } from '../../platform/paging/read-page.js';
import { INVOICE_IS_OPEN, INVOICE_IS_NOT_VOIDED } from '../allocations/open-items.js';
import type { Invoiced } from '../documents/billed-order.js';
import {
  type DocumentHeader,
  documentsMatching,
  insertDocument,
  type Issued,
  type NewBilledLine,
} from '../documents/document-sql.js';
import type { LineAmounts, Totals } from '../pricing/pricing.js';
import { InvoiceDto, type InvoiceFilter, type InvoicePage, type InvoiceQuery } from './invoice.dto.js';
import { Invoice } from './invoice.entity.js';

type NewInvoice = DocumentHeader & Totals & Pick<Invoice, 'numberPrefix' | 'shipmentId' | 'dueAt'>;

const IS_OVERDUE = `${INVOICE_IS_OPEN} AND due_at < now()`;

function conditionsOf(filter: InvoiceFilter): (Sql | string | undefined)[] {
  const is = (wanted: boolean | undefined, condition: string): string | undefined =>
    wanted === undefined ? undefined : wanted ? condition : `NOT (${condition})`;
  return [
    documentsMatching(filter),
    is(filter.status && filter.status === 'open', INVOICE_IS_OPEN),
    is(filter.overdue, IS_OVERDUE),
  ];
}

@Injectable()
export class InvoicesRepository extends RecordRepository<Invoice, InvoiceDto> {
  protected override readonly sorts = { number: 'number', total: 'total', createdAt: 'created_at', dueAt: 'due_at' };

  constructor(@InjectRepository(Invoice) repository: Repository<Invoice>) {
    super(repository, InvoiceDto, 'invoice');
  }

  list(query: InvoiceQuery): Promise<InvoicePage> {
    return this.page(query, ...conditionsOf(query));
  }

  export(filter: InvoiceFilter): Export {
    return this.exportWhere(...conditionsOf(filter));
  }

  listOpen(customerId: number, limit: number): Promise<JsonList<InvoiceDto>> {
    const statement = sql`SELECT ${this.view.json} AS json FROM invoices
      WHERE customer_id = ${customerId} AND ${raw(INVOICE_IS_OPEN)} ORDER BY id ${limitTo(limit)}`;
    return readList(this.database, prepared(statement));
  }

  /** With the cost of each line, which the API does not show. */
  getWhole(id: number): Promise<Invoice> {
    return this.repository.findOneOrFail({
      where: { id },
      relations: { lines: true },
      order: { lines: { id: 'ASC' } },
    });
  }

  async findInvoiced(orderId: number): Promise<Invoiced> {
    const rows = await this.database.read<LineAmounts & { lineId: number | null }>(
      prepared(sql`
        SELECT line_id AS "lineId", sum(part.net) AS net, sum(part.tax) AS tax, sum(discount_amount) AS "discountAmount"
        FROM invoices, LATERAL (
          SELECT line_id, net, tax, discount_amount FROM invoice_lines WHERE invoice_id = invoices.id
          UNION ALL SELECT NULL, shipping_amount, shipping_tax, 0 WHERE shipping_amount + shipping_tax > 0) part
        WHERE order_id = ${orderId} AND ${raw(INVOICE_IS_NOT_VOIDED)}
        GROUP BY line_id`),
    );
    return new Map(rows.map(({ lineId, ...amounts }) => [lineId ?? 'shipping', amounts]));
  }

  insertNumbered(invoice: NewInvoice, lines: NewBilledLine[]): Promise<Issued> {
    return this.database.writeOne(prepared(insertDocument('invoice', invoice, lines)));
  }

  protected override visibleToCustomer(customerId: number): Where<Invoice> {
    return { customerId };
  }
}
