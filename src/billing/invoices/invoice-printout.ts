import type { Currency } from '../../platform/numbers/currency.js';
import { DAY_MS, dayOf } from '../../platform/validation/time.js';
import { pricedPrintout, unlessZero } from '../pdf/priced-printout.js';
import type { Printout } from '../pdf/printout.js';
import type { InvoiceDto } from './invoice.dto.js';

/** Counted from the day of issue, so that it does not depend on the store's present time zone. */
export function dueDayOf({ issuedOn, createdAt, dueAt }: InvoiceDto): string {
  const days = Math.round((dueAt.getTime() - createdAt.getTime()) / DAY_MS);
  return dayOf(new Date(Date.parse(issuedOn) + days * DAY_MS), 'UTC');
}

export function invoicePrintout(invoice: InvoiceDto, currency: Currency): Printout {
  const { displayNumber, issuedOn, amountPaid, amountCredited, amountDue, seller } = invoice;
  return pricedPrintout(invoice, currency, {
    title: `Invoice ${displayNumber}`,
    fileName: `invoice-${displayNumber}`,
    facts: [
      ['Status', invoice.voidedAt && 'Cancelled by a credit note'],
      ['Date', issuedOn],
      ['Due', dueDayOf(invoice)],
    ],
    settlement: [
      ...unlessZero('Paid', amountPaid),
      ...unlessZero('Credited', amountCredited),
      ['Amount due', amountDue],
    ],
    notes: [['Payment details', seller.paymentDetails]],
  });
}
