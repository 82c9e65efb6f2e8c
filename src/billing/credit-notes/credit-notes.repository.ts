import { INVOICE_IS_NOT_VOIDED } from '../allocations/open-items.js';
import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql, { raw } from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import type { Export } from '../../platform/export/export.dto.js';
import {
  type DocumentHeader,
  documentsMatching,
  insertDocument,
  type Issued,
  type NewBilledLine,
} from '../documents/document-sql.js';
import type { BillingDocumentFilter } from '../documents/document.dto.js';
import type { Amounts, Totals } from '../pricing/pricing.js';
import type { Creditable } from './credit-lines.js';
import {
  type CreditedInvoiceDto,
  CreditNoteDto,
  type CreditNotePage,
  type CreditNoteQuery,
} from './credit-note.dto.js';
import { CreditNote } from './credit-note.entity.js';

export type CreditCause = Pick<CreditNote, 'returnId' | 'voidsInvoiceId' | 'reason'>;

type NewCreditNote = DocumentHeader & Totals & Pick<CreditNote, 'numberPrefix' | 'invoices'> & CreditCause;

@Injectable()
export class CreditNotesRepository extends RecordRepository<CreditNote, CreditNoteDto> {
  protected override readonly sorts = { number: 'number', total: 'total', createdAt: 'created_at' };

  constructor(@InjectRepository(CreditNote) repository: Repository<CreditNote>) {
    super(repository, CreditNoteDto, 'credit note');
  }

  list(query: CreditNoteQuery): Promise<CreditNotePage> {
    return this.page(query, documentsMatching(query));
  }

  export(filter: BillingDocumentFilter): Export {
    return this.exportWhere(documentsMatching(filter));
  }

  async findCreditable(orderId: number): Promise<Creditable> {
    const rows = await this.database.read<Amounts & { lineId: number | null }>(sql`
      SELECT line_id AS "lineId", greatest(sum(net), 0) AS net, greatest(sum(tax), 0) AS tax FROM (
        SELECT line_id, net, line.tax FROM invoices JOIN invoice_lines line ON invoice_id = invoices.id WHERE order_id = ${orderId}
        UNION ALL SELECT NULL, shipping_amount, shipping_tax FROM invoices WHERE order_id = ${orderId}
        UNION ALL SELECT line_id, -net, -line.tax FROM credit_notes JOIN credit_note_lines line ON credit_note_id = credit_notes.id
          WHERE order_id = ${orderId}
        UNION ALL SELECT NULL, -shipping_amount, -shipping_tax FROM credit_notes WHERE order_id = ${orderId}) billed
      GROUP BY line_id`);
    return new Map(rows.map(({ lineId, ...amounts }) => [lineId ?? 'shipping', amounts]));
  }

  /** The order's invoices that billed one of these lines, or the shipping. */
  findInvoices(orderId: number, lineIds: number[], withShipping: boolean): Promise<CreditedInvoiceDto[]> {
    return this.database.read(sql`
      SELECT id, number_prefix || number AS "displayNumber" FROM invoices
      WHERE order_id = ${orderId} AND ${raw(INVOICE_IS_NOT_VOIDED)}
        AND (${withShipping} AND shipping_amount + shipping_tax > 0
        OR EXISTS (SELECT FROM invoice_lines WHERE invoice_id = invoices.id AND line_id = ANY(${lineIds})))
      ORDER BY id`);
  }

  /** Whether goods of one of the invoice's lines have come back since it was raised. */
  async hasReturnSince(invoiceId: number): Promise<boolean> {
    const rows = await this.database.read(sql`
      SELECT FROM invoices JOIN invoice_lines ON invoice_id = invoices.id JOIN credit_note_lines USING (line_id)
      JOIN credit_notes ON credit_notes.id = credit_note_id
      WHERE invoices.id = ${invoiceId} AND return_id IS NOT NULL AND credit_notes.created_at >= invoices.created_at LIMIT 1`);
    return rows.length > 0;
  }

  insertNumbered(note: NewCreditNote, lines: NewBilledLine[]): Promise<Issued> {
    // The driver would send a list as an array, and not as JSON.
    const values = { ...note, invoices: JSON.stringify(note.invoices) };
    return this.database.writeOne(insertDocument('credit_note', values, lines));
  }

  protected override visibleToCustomer(customerId: number): Where<CreditNote> {
    return { customerId };
  }
}
