import type { Currency } from '../../platform/numbers/currency.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { BillingDocumentDto } from '../documents/document.dto.js';
import type { PricedLineDto } from '../pricing/priced-line.dto.js';
import type { LineAmounts, Totals } from '../pricing/pricing.js';
import type { Party, Printout, Table } from './printout.js';

type NamedAmount = [label: string, amount: Decimal];

/** An invoice, a credit note, or an order that is printed like one. */
export type PricedDocument = Omit<
  BillingDocumentDto,
  'id' | 'number' | 'displayNumber' | 'issuedOn' | 'customerId' | 'lines'
> & {
  lines: PricedLineDto[];
};

interface Particulars extends Pick<Printout, 'title' | 'fileName' | 'facts' | 'notes'> {
  /** The amounts below the total. */
  settlement: NamedAmount[];
}

const percent = (rate: Decimal): string => `${rate.times(Decimal.of(100)).toString()}%`;

export const unlessZero = (label: string, amount: Decimal): NamedAmount[] => (amount.isZero() ? [] : [[label, amount]]);

/** As the store quotes it, and before the order's discount. */
export function quotedAmountOf({ net, tax, discountAmount }: LineAmounts, pricesIncludeTax: boolean): Decimal {
  return (pricesIncludeTax ? net.plus(tax) : net).plus(discountAmount);
}

/** The steps from the lines to the total, as the store quotes them. */
export function stepsToTotal(document: Totals & { lines: LineAmounts[]; pricesIncludeTax: boolean }): NamedAmount[] {
  const { lines, pricesIncludeTax, shippingAmount, shippingTax, tax, total } = document;
  return [
    ['Subtotal', Decimal.sum(lines.map((line) => quotedAmountOf(line, pricesIncludeTax)))],
    ...unlessZero('Discount', Decimal.sum(lines.map((line) => line.discountAmount)).negated()),
    ...unlessZero('Shipping', pricesIncludeTax ? shippingAmount.plus(shippingTax) : shippingAmount),
    ...(pricesIncludeTax ? [] : [['Tax', tax] as NamedAmount]),
    ['Total', total],
    ...(pricesIncludeTax ? [['Of which tax', tax] as NamedAmount] : []),
  ];
}

function linesTable({ lines, pricesIncludeTax, tax }: PricedDocument, { places }: Currency): Table {
  return {
    columns: [
      { title: 'Item', isText: true },
      { title: 'Quantity', width: 55 },
      { title: 'Unit price', width: 65 },
      { title: 'Discount', width: 48 },
      { title: 'Tax', width: 40 },
      { title: pricesIncludeTax && tax.isPositive() ? 'With tax' : 'Net', width: 70 },
    ],
    rows: lines.map((line) => {
      const { name, sku, quantity, unitPrice, discount, taxRate } = line;
      const terms = [
        quantity.toString(),
        unitPrice.toFixed(Math.max(places, unitPrice.places)),
        discount.isZero() ? '' : percent(discount),
      ];
      // A credit without goods is just an amount.
      const shownTerms = quantity.isZero() ? ['', '', ''] : terms;
      return [[name, sku], ...shownTerms, percent(taxRate), quotedAmountOf(line, pricesIncludeTax).toFixed(places)];
    }),
  };
}

export function pricedPrintout(document: PricedDocument, currency: Currency, particulars: Particulars): Printout {
  const { title, fileName, facts, notes, settlement } = particulars;
  const { createdAt, seller, billTo, shippingAddress, orderId, orderReference, taxes, taxExemptReason } = document;
  const { places, code } = currency;
  return {
    title,
    fileName,
    createdAt,
    seller,
    parties: [
      ['Bill to', billTo],
      ...(shippingAddress ? [['Deliver to', { address: shippingAddress }] as [string, Party]] : []),
    ],
    facts: [...facts, ['Order', `${orderId}`], ['Reference', orderReference]],
    table: linesTable(document, currency),
    taxTable: {
      columns: [
        { title: 'Tax rate', isText: true },
        { title: 'Net', width: 80 },
        { title: 'Tax', width: 70 },
      ],
      rows: taxes.map(({ rate, net, tax }) => [percent(rate), net.toFixed(places), tax.toFixed(places)]),
    },
    totals: [...stepsToTotal(document), ...settlement].map(([label, amount]) => ({
      label,
      value: `${amount.toFixed(places)} ${code}`,
      isBold: label === 'Total',
    })),
    notes: [['Exempt from tax', taxExemptReason], ...notes],
  };
}
