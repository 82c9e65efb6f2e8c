import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import { insertLines, type NewBilledLine, nextNumber } from './billing-sql.js';
import { CreditNoteDto, type CreditNotePage } from './credit-note.dto.js';
import { CreditNote } from './credit-note.entity.js';
import type { BillingDocumentQuery } from './invoice.dto.js';

@Injectable()
export class CreditNotesRepository extends RecordRepository<CreditNote, CreditNoteDto> {
  protected override readonly sorts = { number: 'number', total: 'total', createdAt: 'created_at' };

  constructor(@InjectRepository(CreditNote) repository: Repository<CreditNote>) {
    super(repository, CreditNoteDto, 'credit note');
  }

  list(query: BillingDocumentQuery): Promise<CreditNotePage> {
    return this.page(query, { customerId: query.customerId, orderId: query.orderId });
  }

  insertNumbered(
    note: Omit<CreditNote, 'id' | 'number' | 'createdAt' | 'lines' | 'amountOwed'>,
    lines: NewBilledLine[],
  ): Promise<{ id: number; number: number }> {
    return this.database.writeOne(sql`
      WITH taken AS (${nextNumber('credit_note')}),
      document AS (
        INSERT INTO credit_notes (number, order_id, return_id, customer_id, bill_to, subtotal, tax, total,
          amount_applied, created_at)
        VALUES ((TABLE taken), ${note.orderId}, ${note.returnId}, ${note.customerId}, ${note.billTo}, ${note.subtotal},
          ${note.tax}, ${note.total}, ${note.amountApplied}, clock_timestamp())
        RETURNING id, number),
      lines AS (${insertLines('credit_note_lines', 'credit_note_id', lines)})
      TABLE document`);
  }

  protected override visibleToCustomer(customerId: number): Where<CreditNote> {
    return { customerId };
  }
}
