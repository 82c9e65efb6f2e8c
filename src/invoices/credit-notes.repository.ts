import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { filter } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import { insertLines, type NewBilledLine, takeNumber } from './billing-sql.js';
import { CreditNoteDto, type CreditNotePage } from './credit-note.dto.js';
import { CreditNote } from './credit-note.entity.js';
import { BilledLineDto, type BillingDocumentQuery } from './invoice.dto.js';

@Injectable()
export class CreditNotesRepository extends TableRepository<CreditNote, CreditNoteDto> {
  protected readonly noun = 'credit note';
  protected readonly entity = CreditNote;
  protected readonly view = new View(CreditNoteDto, 'credit_notes', {
    lines: new View(BilledLineDto, 'credit_note_lines').asList('credit_note_id = credit_notes.id'),
    amountOwed: 'total - amount_applied',
  });
  protected override readonly visibleToCustomer = (customerId: number): Sql => sql`customer_id = ${customerId}`;
  protected override readonly sorts = { number: 'number', total: 'total', createdAt: 'created_at' };

  list(query: BillingDocumentQuery): Promise<CreditNotePage> {
    return this.page(query, filter('customer_id', '=', query.customerId), filter('order_id', '=', query.orderId));
  }

  insertNumbered(
    note: Omit<CreditNote, 'id' | 'number' | 'createdAt'>,
    lines: NewBilledLine[],
  ): Promise<{ id: number; number: number }> {
    return this.database.writeOne(sql`
      WITH taken AS (${takeNumber('credit_note')}),
      document AS (
        INSERT INTO credit_notes (number, order_id, return_id, customer_id, bill_to, subtotal, tax, total,
          amount_applied, created_at)
        VALUES ((TABLE taken), ${note.orderId}, ${note.returnId}, ${note.customerId}, ${note.billTo}, ${note.subtotal},
          ${note.tax}, ${note.total}, ${note.amountApplied}, clock_timestamp())
        RETURNING id, number),
      lines AS (${insertLines('credit_note_lines', 'credit_note_id', lines)})
      TABLE document`);
  }
}
