import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql, { raw, type Sql } from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import { limitTo, prepared } from '../../platform/database/sql.js';
import type { Export } from '../../platform/export/export.dto.js';
import type { JsonList } from '../../platform/paging/json-list.js';
import { readList } from '../../platform/paging/read-page.js';
import { INVOICE_IS_OPEN } from '../allocations/open-items.js';
import {
  type DocumentHeader,
  documentsMatching,
  insertDocument,
  type Issued,
  type NewBilledLine,
} from '../documents/document-sql.js';
import type { Totals } from '../pricing/pricing.js';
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

  insertNumbered(invoice: NewInvoice, lines: NewBilledLine[]): Promise<Issued> {
    return this.database.writeOne(prepared(insertDocument('invoice', invoice, lines)));
  }

  protected override visibleToCustomer(customerId: number): Where<Invoice> {
    return { customerId };
  }
}
