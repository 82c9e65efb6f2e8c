import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import type { LinePart } from '../../store/line-parts.js';
import { PricingService } from '../pricing/pricing.service.js';
import type { BilledOrderLine, BilledOrder } from './billing.js';
import type { CreditNoteDto, CreditNotePage } from './credit-note.dto.js';
import { CreditNotesRepository } from './credit-notes.repository.js';
import type { BillingDocumentQuery } from './invoice.dto.js';
import { InvoicesService } from './invoices.service.js';

@Injectable()
export class CreditNotesService {
  constructor(
    private readonly changes: ChangeLog,
    private readonly pricing: PricingService,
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
  async raise(order: BilledOrder, returnId: number, parts: LinePart<BilledOrderLine>[]): Promise<void> {
    const { id: orderId, customerId } = order;
    const lines = this.pricing.priceParts(parts, 'quantityReturned');
    const { subtotal, tax, total } = this.pricing.total(lines);
    const billTo = await this.invoices.billTo(order);
    const amountApplied = await this.invoices.credit(orderId, total);
    const note = { orderId, returnId, customerId, billTo, subtotal, tax, total, amountApplied };
    const { id, number } = await this.notes.insertNumbered(note, lines);
    this.changes.record('credit_note.created', { id, number, orderId, customerId, total });
  }
}
