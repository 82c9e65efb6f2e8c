import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../platform/changes/change-log.js';
import { Currency } from '../platform/numbers/currency.js';
import { Decimal } from '../platform/numbers/decimal.js';
import type { LinePart } from '../platform/validation/lines.js';
import { type BillableLine, type BilledOrder, billParts } from './billing.js';
import type { CreditNoteDto, CreditNotePage } from './credit-note.dto.js';
import { CreditNotesRepository } from './credit-notes.repository.js';
import type { BillingDocumentQuery } from './invoice.dto.js';
import { InvoicesService } from './invoices.service.js';
import { totalsOf } from './pricing.js';

@Injectable()
export class CreditNotesService {
  constructor(
    private readonly changes: ChangeLog,
    private readonly currency: Currency,
    private readonly invoices: InvoicesService,
    private readonly notes: CreditNotesRepository,
  ) {}

  list(query: BillingDocumentQuery): Promise<CreditNotePage> {
    return this.notes.list(query);
  }

  get(id: number): Promise<CreditNoteDto> {
    return this.notes.get(id);
  }

  /** Credits a return of a locked order. Shipping is not credited. */
  async raise(order: BilledOrder, returnId: number, parts: LinePart<BillableLine>[]): Promise<void> {
    const { id: orderId, customerId } = order;
    const lines = billParts(parts, 'quantityReturned', this.currency);
    const { subtotal, tax, total } = totalsOf(lines, Decimal.ZERO);
    const billTo = await this.invoices.billTo(order);
    const amountApplied = await this.invoices.credit(orderId, total);
    const note = { orderId, returnId, customerId, billTo, subtotal, tax, total, amountApplied };
    const { id, number } = await this.notes.insertNumbered(note, lines);
    this.changes.record('credit_note.created', { id, number, orderId, customerId, total });
  }
}
