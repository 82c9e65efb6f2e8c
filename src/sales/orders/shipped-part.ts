import type { Invoiced } from '../../billing/documents/billed-order.js';
import { quotedAmountOf } from '../../billing/pdf/priced-printout.js';
import { NO_AMOUNTS } from '../../billing/pricing/parts.js';
import {
  type Charge,
  chargesShipping,
  type LineAmounts,
  type OrderTerms,
  priceOrder,
  quotedAmount,
  spread,
  type Terms,
  type Totals,
  totalsOf,
} from '../../billing/pricing/pricing.js';
import { Conflict } from '../../platform/failures.js';
import type { Currency } from '../../platform/numbers/currency.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { Draft, DraftLine } from './order-lines.js';
import type { OrderDto, OrderLineDto } from './order.dto.js';

// What an edit must leave alone once a part of the order has been shipped and invoiced.

const alreadyInvoiced = (what: string, advice = 'Void the shipment first, or raise a credit note.'): Conflict =>
  new Conflict('already_invoiced', `${what} ${advice}`);

export function assertKeepsShipped(order: OrderDto, drafts: Draft[]): void {
  const draftsById = new Map(drafts.map((draft) => [draft.id, draft]));
  for (const line of order.lines.filter(({ quantityShipped }) => quantityShipped.isPositive())) {
    const { id, sku, quantityShipped } = line;
    const draft = draftsById.get(id);
    if (!draft || quantityShipped.exceeds(draft.quantity)) {
      const detail = `Line ${id} (${sku}) has shipped ${quantityShipped.toString()}, and cannot go below that. If it was not really shipped, void the shipment. Goods that come back are a return.`;
      throw new Conflict('below_shipped', detail, { lineId: id });
    }
    if (hasSameTerms(draft, line)) continue;
    throw alreadyInvoiced(
      `Line ${id} (${sku}) has been invoiced on its terms.`,
      'To sell the rest on other terms, cut it to what was shipped and add a line.',
    );
  }
}

export function assertKeepsBuyer(order: OrderDto, customerId: number | null | undefined): void {
  if (order.status !== 'partially_shipped' || customerId === undefined || customerId === order.customerId) return;
  throw alreadyInvoiced(`Order ${order.id} has been invoiced to its customer.`);
}

/**
 * Prices an edited order so that its invoices will still add up to it. A line with nothing left to ship keeps what was
 * invoiced, no other goes below that, and invoiced shipping stays. The order's discount is what the lines then have.
 */
export function priceAroundInvoiced(
  order: OrderDto,
  drafts: Draft[],
  terms: OrderTerms,
  invoiced: Invoiced,

  currency: Currency,
): Totals & { lines: DraftLine[]; discountAmount: Decimal } {
  // Pricing it again could move a cent between its lines.
  if (isUnedited(order, drafts, terms))
    return { ...totalsOf(order.lines, order), lines: order.lines, discountAmount: order.discountAmount };

  const shipped = new Map<number | undefined, Decimal>(order.lines.map((line) => [line.id, line.quantityShipped]));
  const billedOf = ({ id }: Draft): LineAmounts => (id && invoiced.get(id)) || NO_AMOUNTS;
  const open = drafts.filter((draft) => !shipped.get(draft.id)?.equals(draft.quantity));
  const sum = (lines: Draft[], amountOf: (line: Draft) => Decimal): Decimal => Decimal.sum(lines.map(amountOf));

  // What has not been invoiced of the discount goes to what has not been invoiced of the lines.
  const quotedRest = (draft: Draft): Decimal =>
    Decimal.max(
      quotedAmount(draft, currency).minus(quotedAmountOf(billedOf(draft), terms.pricesIncludeTax)),
      Decimal.ZERO,
    );
  const billedDiscount = (draft: Draft): Decimal => billedOf(draft).discountAmount;
  const wanted = terms.discountAmount.minus(sum(drafts, billedDiscount));
  const discountRest = Decimal.max(Decimal.min(wanted, sum(open, quotedRest)), Decimal.ZERO);
  if (!discountRest.equals(wanted) && !terms.discountAmount.equals(order.discountAmount)) {
    throw alreadyInvoiced('This discountAmount would change what has been invoiced.');
  }
  const shares = spread(discountRest, open.map(quotedRest), currency);
  const discounts = open.map((draft, index) => billedDiscount(draft).plus(shares[index]!));
  const { lines: priced, ...totals } = priceOrder(open, terms, currency, discounts);

  const pricedOf = new Map(open.map((draft, index) => [draft, priced[index]!]));
  const lines = drafts.map((draft) => {
    const [billed, { net, tax, discountAmount } = billed] = [billedOf(draft), pricedOf.get(draft)];
    return { ...draft, net: Decimal.max(net, billed.net), tax: Decimal.max(tax, billed.tax), discountAmount };
  });
  if (invoiced.has('shipping') && !hasSameShipping(order, terms.shipping))
    throw alreadyInvoiced('The shipping has been invoiced.');
  const shipping = invoiced.has('shipping') ? order : totals;
  if (open.length === 0 && !invoiced.has('shipping') && chargesShipping(shipping)) {
    throw new Conflict(
      'shipping_not_invoiced',
      'No shipment would be left to invoice the shipping. Send shippingAmount: 0 too.',
    );
  }
  return { ...totalsOf(lines, shipping), lines, discountAmount: Decimal.sum(lines.map((line) => line.discountAmount)) };
}

const hasSameTerms = (a: Terms, b: Terms): boolean =>
  (['unitPrice', 'discount', 'taxRate'] as const).every((term) => a[term].equals(b[term]));

function isUnedited(order: OrderDto, drafts: Draft[], { discountAmount, shipping }: OrderTerms): boolean {
  const isSame = (line: OrderLineDto, draft?: Draft): boolean =>
    draft?.id === line.id && draft.quantity.equals(line.quantity) && hasSameTerms(draft, line);
  return (
    drafts.length === order.lines.length &&
    order.lines.every((line, index) => isSame(line, drafts[index])) &&
    discountAmount.equals(order.discountAmount) &&
    hasSameShipping(order, shipping)
  );
}

function hasSameShipping(order: OrderDto, { amount, taxRate, includesTax }: Charge): boolean {
  const present = includesTax ? order.shippingAmount.plus(order.shippingTax) : order.shippingAmount;
  return amount.equals(present) && taxRate.equals(order.shippingTaxRate);
}
