import type { Printout } from '../billing/pdf/printout.js';
import type { CustomerDto } from '../customers/customer.dto.js';
import { Currency } from '../platform/numbers/currency.js';
import { dayOf } from '../platform/validation/time.js';
import type { StoreDto } from '../store/store.dto.js';
import type { StatementDto, StatementItemDto, StatementQuery } from './books.dto.js';

const ENTRY_NAMES: Record<StatementItemDto['type'], string> = {
  invoice: 'Invoice',
  credit_note: 'Credit note',
  payment: 'Payment',
  payment_reversal: 'Payment reversed',
  refund: 'Refund',
  refund_reversal: 'Refund reversed',
};

export function statementPrintout(
  { items, openingBalance, closingBalance }: StatementDto,
  { from, to }: StatementQuery,
  { id, name, address, taxId, createdAt }: CustomerDto,
  { seller, timeZone, currency }: StoreDto,
): Printout {
  const { places } = Currency.of(currency);
  const entries = items.map(({ date, type, reference, orderId, amount, balance }) => [
    date,
    [ENTRY_NAMES[type], reference].filter(Boolean).join(' '),
    `${orderId ?? ''}`,
    amount.toFixed(places),
    balance.toFixed(places),
  ]);
  return {
    title: 'Statement',
    fileName: `statement-${id}`,
    createdAt,
    seller,
    parties: [['Customer', { name, address, taxId }]],
    facts: [
      ['From', from ? dayOf(from, timeZone) : null],
      ['To', dayOf(to ?? new Date(), timeZone)],
    ],
    table: {
      columns: [
        { title: 'Date', width: 60, isText: true },
        { title: 'Entry', isText: true },
        { title: 'Order', width: 50 },
        { title: 'Amount', width: 80 },
        { title: 'Balance', width: 80 },
      ],
      rows: [['', 'Opening balance', '', '', openingBalance.toFixed(places)], ...entries],
    },
    totals: [{ label: 'Closing balance', value: `${closingBalance.toFixed(places)} ${currency}`, isBold: true }],
    notes: [['Payment details', closingBalance.isPositive() ? seller.paymentDetails : null]],
  };
}
