import type { Currency } from '../../platform/numbers/currency.js';
import { pricedPrintout, unlessZero } from '../pdf/priced-printout.js';
import type { Printout } from '../pdf/printout.js';
import type { CreditNoteDto } from './credit-note.dto.js';

export function creditNotePrintout(note: CreditNoteDto, currency: Currency): Printout {
  const { displayNumber, number, issuedOn, invoices, amountApplied, amountRefunded, amountOwed, reason } = note;
  const numbers = invoices.map((invoice) => invoice.displayNumber).join(', ');
  return pricedPrintout(note, currency, {
    title: `Credit note ${displayNumber}`,
    fileName: `credit-note-${number}`,
    facts: [
      ['Date', issuedOn],
      [invoices.length > 1 ? 'Invoices' : 'Invoice', numbers],
    ],
    settlement: [
      ...unlessZero('Set against invoices', amountApplied),
      ...unlessZero('Refunded', amountRefunded),
      ...unlessZero('Owed to you', amountOwed),
    ],
    notes: [['Reason', reason]],
  });
}
