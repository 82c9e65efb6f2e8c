import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Conflict, Failure, UnknownReference } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import type { AllocationDto, InvoiceShareDto } from './allocation.dto.js';
import { type Advance, AllocationsRepository, type LockedInvoice, type Source } from './allocations.repository.js';

/** A payment or credit note that is locked or new, and how much of it is left. */
export interface Funds {
  source: Source;
  left: Decimal;
  customerId: number | null;
  orderId: number | null;
}

interface Share {
  invoice: LockedInvoice;
  amount: Decimal;
}

const dueOn = ({ total, amountPaid, amountCredited }: LockedInvoice): Decimal =>
  total.minus(amountPaid).minus(amountCredited);

/** The data of an invoice's events. */
export function invoiceSummaryOf({ id, number, orderId, customerId, total }: LockedInvoice): Record<string, unknown> {
  return { id, number, orderId, customerId, total };
}

/** The one way to settle an invoice. Every method needs an open transaction. */
@Injectable()
export class AllocationsService {
  constructor(
    private readonly changes: ChangeLog,
    private readonly store: StoreSettingsService,
    private readonly allocations: AllocationsRepository,
  ) {}

  get(id: number, source: Source): Promise<AllocationDto> {
    return this.allocations.get(id, source);
  }

  /** Those of the order, or else of the customer, oldest first. */
  lockOpenInvoices({ orderId, customerId }: Pick<Funds, 'customerId' | 'orderId'>): Promise<LockedInvoice[]> {
    return this.allocations.lockOpenInvoices(orderId ? { orderId } : { customerId: customerId! });
  }

  /** Settles one invoice after another, as far as `available` goes. */
  async settleInTurn(source: Source, available: Decimal, invoices: LockedInvoice[]): Promise<void> {
    const shares: Share[] = [];
    let left = available;
    for (const invoice of invoices) {
      const amount = Decimal.min(left, dueOn(invoice));
      if (amount.isPositive()) shares.push({ invoice, amount });
      left = left.minus(amount);
    }
    await this.book(source, shares);
  }

  /** Settles the invoices that a body names. `fieldAt` gives the start of an entry's field names, for messages. */
  async settleChosen(
    funds: Funds,
    asked: InvoiceShareDto[],
    fieldAt: (index: number) => string = () => '',
  ): Promise<number[]> {
    const currency = await this.store.currency();
    asked.forEach(({ amount }, index) => currency.assertAmount(`${fieldAt(index)}amount`, amount));
    const invoices = await this.lockById(asked);
    const shares = new Map<number, Share>();
    asked.forEach(({ invoiceId, amount }, index) => {
      const invoice = invoices.get(invoiceId);
      if (!invoice) throw new UnknownReference(`${fieldAt(index)}invoiceId`, 'invoice', invoiceId);
      assertSameBuyer(funds, invoice, `${fieldAt(index)}invoiceId`);
      shares.set(invoiceId, { invoice, amount: amount.plus(shares.get(invoiceId)?.amount ?? Decimal.ZERO) });
    });
    const total = Decimal.sum(asked.map(({ amount }) => amount));
    if (total.exceeds(funds.left)) {
      throw new Conflict(
        'amount_exceeded',
        `Only ${funds.left.toString()} is left to allocate, not ${total.toString()}.`,
      );
    }
    for (const { invoice, amount } of shares.values()) {
      if (!amount.exceeds(dueOn(invoice))) continue;
      throw new Conflict('overpayment', `Only ${dueOn(invoice).toString()} is due on invoice ${invoice.number}.`);
    }
    return this.book(funds.source, [...shares.values()]);
  }

  /** Takes back what a locked payment has settled. */
  async takeBack(source: Source, standing: InvoiceShareDto[]): Promise<void> {
    const invoices = await this.lockById(standing);
    await this.book(
      source,
      standing.map(({ invoiceId, amount }) => ({ invoice: invoices.get(invoiceId)!, amount: amount.negated() })),
    );
  }

  lockAdvances({ id, customerId }: { id: number; customerId: number | null }): Promise<Advance[]> {
    return this.allocations.lockAdvances(id, customerId);
  }

  /** Settles an invoice with what was paid ahead for its order. */
  async settleFromAdvances(raised: LockedInvoice, advances: Advance[]): Promise<void> {
    let invoice = raised;
    for (const advance of advances) {
      const amount = Decimal.min(advance.usable, dueOn(invoice));
      if (amount.isPositive()) invoice = await this.use(advance, invoice, amount);
    }
  }

  /** Locks an invoice that is being voided, and takes payments and then credits off it until `amount` is due. */
  async makeRoomOn(invoiceId: number, amount: Decimal): Promise<LockedInvoice> {
    // Payments are locked before invoices, but only under the invoice's lock is the list of them complete.
    await this.allocations.lockSettlers(invoiceId);
    let [invoice] = (await this.allocations.lockInvoices([invoiceId])) as [LockedInvoice];
    for (const settler of await this.allocations.lockSettlers(invoiceId)) {
      const missing = Decimal.min(settler.usable, amount.minus(dueOn(invoice)));
      if (missing.isPositive()) invoice = await this.use(settler, invoice, missing.negated());
    }
    return invoice;
  }

  /** Returns the invoice as it then stands. A negative amount is taken off it. */
  private async use(
    { source, left, isCarried }: Advance,
    invoice: LockedInvoice,
    amount: Decimal,
  ): Promise<LockedInvoice> {
    await this.book(source, [{ invoice, amount }], isCarried);
    const [event, rest, figure] = source.paymentId
      ? (['payment.allocated', 'amountUnallocated', 'amountPaid'] as const)
      : (['credit_note.allocated', 'amountOwed', 'amountCredited'] as const);
    const versions = { before: { [rest]: left }, after: { [rest]: left.minus(amount) } };
    this.changes.record(
      event,
      { id: source.paymentId ?? source.creditNoteId, invoiceId: invoice.id, amount },
      versions,
    );
    return { ...invoice, [figure]: invoice[figure].plus(amount) };
  }

  private async lockById(shares: InvoiceShareDto[]): Promise<Map<number, LockedInvoice>> {
    const invoices = await this.allocations.lockInvoices(shares.map(({ invoiceId }) => invoiceId));
    return new Map(invoices.map((invoice) => [invoice.id, invoice]));
  }

  private async book(source: Source, shares: Share[], isCarried = false): Promise<number[]> {
    if (shares.length === 0) return [];
    const figure = source.paymentId ? 'amountPaid' : 'amountCredited';
    for (const { invoice, amount } of shares) {
      const due = dueOn(invoice);
      const versions = {
        before: { [figure]: invoice[figure], amountDue: due },
        after: { [figure]: invoice[figure].plus(amount), amountDue: due.minus(amount) },
      };
      if (amount.equals(due)) this.changes.record('invoice.paid', invoiceSummaryOf(invoice), versions);
      else if (due.isZero()) this.changes.record('invoice.reopened', invoiceSummaryOf(invoice), versions);
      else this.changes.note('invoice', invoice.id, 'updated', versions);
    }
    return this.allocations.book(
      source,
      shares.map(({ invoice, amount }) => ({ invoiceId: invoice.id, amount })),
      isCarried,
    );
  }
}

/** Buyers without a customer record are told apart by their orders. */
function assertSameBuyer({ customerId, orderId }: Funds, invoice: LockedInvoice, field: string): void {
  if (invoice.customerId === customerId && (customerId !== null || invoice.orderId === orderId)) return;
  throw new Failure('unprocessable', 'other_customer', `Invoice ${invoice.number} is another customer's.`, {
    errors: [{ field, message: "names another customer's invoice" }],
  });
}
