import { Injectable } from '@nestjs/common';
import { CustomersService } from '../../customers/customers.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import type { Export } from '../../platform/export/export.dto.js';
import { Conflict } from '../../platform/failures.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import type { AllocationDto, InvoiceShareDto } from '../allocations/allocation.dto.js';
import { AllocationsService, type Funds } from '../allocations/allocations.service.js';
import type { BilledOrder, BilledPart } from '../documents/billed-order.js';
import { headerOf } from '../documents/document-header.js';
import type { BillingDocumentFilter } from '../documents/document.dto.js';
import { type PdfFile, PdfService } from '../pdf/pdf.service.js';
import { chargesShipping, totalsOf } from '../pricing/pricing.js';
import { type Credit, creditOfReturn, creditOfVoid, creditWithoutGoods, type VoidedInvoice } from './credit-lines.js';
import { creditNotePrintout } from './credit-note-printout.js';
import type {
  CreateCreditNoteDto,
  CreditedInvoiceDto,
  CreditNoteDto,
  CreditNotePage,
  CreditNoteQuery,
} from './credit-note.dto.js';
import { type CreditCause, CreditNotesRepository } from './credit-notes.repository.js';

interface ReturnedGoods {
  returnId: number;
  parts: BilledPart[];
  creditShipping: boolean;
  reason: string | null;
}

@Injectable()
export class CreditNotesService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly store: StoreSettingsService,
    private readonly customers: CustomersService,
    private readonly allocations: AllocationsService,
    private readonly pdf: PdfService,
    private readonly notes: CreditNotesRepository,
  ) {}

  list(query: CreditNoteQuery): Promise<CreditNotePage> {
    return this.notes.list(query);
  }

  export(filter: BillingDocumentFilter): Export {
    return this.notes.export(filter);
  }

  get(id: number): Promise<CreditNoteDto> {
    return this.notes.get(id);
  }

  async print(id: number): Promise<PdfFile> {
    return this.pdf.render(creditNotePrintout(await this.get(id), await this.store.currency()));
  }

  /** Credits a return of a locked order. */
  async raiseForReturn(order: BilledOrder, { returnId, parts, creditShipping, reason }: ReturnedGoods): Promise<void> {
    const left = await this.notes.findCreditable(order.id);
    await this.raise(order, creditOfReturn(order, parts, creditShipping, left, await this.store.currency()), {
      reason,
      returnId,
      voidsInvoiceId: null,
    });
  }

  /** Credits amounts of a locked order. */
  async raiseWithoutGoods(order: BilledOrder, input: CreateCreditNoteDto): Promise<CreditNoteDto> {
    const left = await this.notes.findCreditable(order.id);
    const credit = creditWithoutGoods(order, input, left, await this.store.currency());
    return this.notes.get(
      await this.raise(order, credit, { reason: input.reason, returnId: null, voidsInvoiceId: null }),
    );
  }

  hasReturnSince(invoiceId: number): Promise<boolean> {
    return this.notes.hasReturnSince(invoiceId);
  }

  /** Cancels an invoice of a locked order. What had settled it goes to the order's open invoices, and then its next. */
  async raiseForVoid(
    order: BilledOrder,
    invoice: VoidedInvoice,
    reason: string,
    isBilledAgain: boolean,
  ): Promise<void> {
    // An earlier credit is kept for the new invoice. Without one, it would be a credit for nothing.
    const credit = creditOfVoid(invoice, isBilledAgain ? undefined : await this.notes.findCreditable(order.id));
    await this.raise(order, credit, { reason, returnId: null, voidsInvoiceId: invoice.id }, invoice);
    for (const open of await this.allocations.lockOpenInvoices({ orderId: order.id, customerId: order.customerId })) {
      await this.allocations.settleFromAdvances(open, await this.allocations.lockAdvances(order));
    }
  }

  allocate(id: number, input: InvoiceShareDto): Promise<AllocationDto> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.notes.lock(id));
      const source = { creditNoteId: id };
      const [allocationId] = await this.allocations.settleChosen({ ...before, source, left: before.amountOwed }, [
        input,
      ]);
      this.changes.record('credit_note.allocated', { id, ...input }, { before, after: await this.notes.get(id) });
      return this.allocations.get(allocationId!, source);
    });
  }

  getAllocation(id: number, allocationId: number): Promise<AllocationDto> {
    return this.allocations.get(allocationId, { creditNoteId: id });
  }

  /** Notes a refund, or with a negative amount its reversal. Returns whose credit it is. */
  async addRefund(id: number, amount: Decimal): Promise<Pick<Funds, 'customerId' | 'orderId'>> {
    const before = await this.notes.lockReferenced('creditNoteId', id);
    if (amount.exceeds(before.amountOwed)) {
      throw new Conflict(
        'amount_exceeded',
        `Only ${before.amountOwed.toString()} is owed on credit note ${before.number}.`,
      );
    }
    await this.notes.update(id, { amountRefunded: before.amountRefunded.plus(amount) });
    this.changes.note('credit_note', id, 'updated', { before, after: await this.notes.get(id) });
    return before;
  }

  private async raise(
    order: BilledOrder,
    { lines, shipping }: Credit,
    cause: CreditCause,
    voided?: CreditedInvoiceDto,
  ): Promise<number> {
    const { id: orderId, customerId, shippingTaxRate } = order;
    const { seller, creditNotePrefix: numberPrefix } = await this.store.get();
    const totals = totalsOf(lines, { shippingAmount: shipping.net, shippingTax: shipping.tax, shippingTaxRate });
    const header = headerOf(order, customerId ? await this.customers.get(customerId) : undefined, seller);
    const invoices = voided
      ? [{ id: voided.id, displayNumber: voided.displayNumber }]
      : await this.notes.findInvoices(
          orderId,
          lines.map(({ lineId }) => lineId),
          chargesShipping(totals),
        );
    const openInvoices = voided
      ? [await this.allocations.makeRoomOn(voided.id, totals.total)]
      : await this.allocations.lockOpenInvoices({ orderId, customerId });

    const values = { ...header, ...totals, numberPrefix, ...cause, invoices };
    const { id, number, displayNumber } = await this.notes.insertNumbered(values, lines);
    const { total } = totals;
    await this.allocations.settleInTurn({ creditNoteId: id }, total, openInvoices);
    this.changes.record(
      'credit_note.created',
      { id, number, orderId, customerId, total },
      {
        after: { displayNumber, orderId, customerId, ...cause, total },
      },
    );
    return id;
  }
}
