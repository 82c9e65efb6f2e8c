import type { Currency } from '../../platform/numbers/currency.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { pricedPrintout, quotedAmountOf, unlessZero } from '../pdf/priced-printout.js';
import type { Printout } from '../pdf/printout.js';
import { quotedAmount } from '../pricing/pricing.js';
import type { CreditNoteDto } from './credit-note.dto.js';

/** Whether a line is credited with less than its terms say, by more than the rounding of a part explains. */
function isCapped({ lines, pricesIncludeTax }: CreditNoteDto, currency: Currency): boolean {
  const rounding = Decimal.of(`2e-${currency.places}`);
  return lines.some((line) =>
    quotedAmount(line, currency).minus(quotedAmountOf(line, pricesIncludeTax)).exceeds(rounding),
  );
}

export function creditNotePrintout(note: CreditNoteDto, currency: Currency): Printout {
  const { displayNumber, issuedOn, invoices, amountApplied, amountRefunded, amountOwed, reason } = note;
  const numbers = invoices.map((invoice) => invoice.displayNumber).join(', ');
  return pricedPrintout(note, currency, {
    title: `Credit note ${displayNumber}`,
    fileName: `credit-note-${displayNumber}`,
    facts: [
      ['Date', issuedOn],
      [invoices.length > 1 ? 'Invoices' : 'Invoice', numbers],
    ],
    settlement: [
      ...unlessZero('Set against invoices', amountApplied),
      ...unlessZero('Refunded', amountRefunded),
      ...unlessZero('Owed to you', amountOwed),
    ],
    notes: [
      ['Reason', reason],
      ['Amounts', isCapped(note, currency) ? 'These are less what earlier credit notes have credited.' : null],
    ],
  });
}
