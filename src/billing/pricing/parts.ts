import type { Currency } from '../../platform/numbers/currency.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { Amounts, LineAmounts } from './pricing.js';

/**
 * The amounts for `quantity` more of a line, of which `before` has already been billed or credited. Each is the
 * difference of two rounded running totals, so the parts add up to the line however it is split.
 */
export function pricePart(
  line: LineAmounts & { quantity: Decimal },
  { before, quantity }: { before: Decimal; quantity: Decimal },
  pricesIncludeTax: boolean,
  currency: Currency,
): LineAmounts {
  const upTo = (units: Decimal): LineAmounts => {
    const share = (amount: Decimal): Decimal => currency.round(amount.times(units).dividedBy(line.quantity));
    const discountAmount = share(line.discountAmount);
    const gross = line.net.plus(line.tax);
    if (!pricesIncludeTax || gross.isZero()) return { net: share(line.net), tax: share(line.tax), discountAmount };
    // What the buyer pays is divided first, so that one of three at 9.99 costs 9.99.
    const paid = share(gross);
    const tax = currency.round(line.tax.times(paid).dividedBy(gross));
    return { net: paid.minus(tax), tax, discountAmount };
  };
  const [start, end] = [upTo(before), upTo(before.plus(quantity))];
  return {
    net: end.net.minus(start.net),
    tax: end.tax.minus(start.tax),
    discountAmount: end.discountAmount.minus(start.discountAmount),
  };
}

export const NO_AMOUNTS: LineAmounts = { net: Decimal.ZERO, tax: Decimal.ZERO, discountAmount: Decimal.ZERO };

/**
 * The amounts that bring a line's invoices from `billed` to its first `units`. That is `pricePart`, unless the line has
 * been edited or an invoice voided: then this part catches up, so that the invoices still add up to the line.
 */
export function priceUpTo(
  line: LineAmounts & { quantity: Decimal },
  units: Decimal,
  billed: LineAmounts,
  pricesIncludeTax: boolean,
  currency: Currency,
): LineAmounts {
  const end = pricePart(line, { before: Decimal.ZERO, quantity: units }, pricesIncludeTax, currency);
  const rest = (name: keyof LineAmounts): Decimal => Decimal.max(end[name].minus(billed[name]), Decimal.ZERO);
  return { net: rest('net'), tax: rest('tax'), discountAmount: rest('discountAmount') };
}

/** A return's credit, where earlier credits have left only so much of what was invoiced. */
export function cappedAt(left: Amounts, { net, tax }: Amounts): Amounts {
  return { net: Decimal.min(net, left.net), tax: Decimal.min(tax, left.tax) };
}

/** A credit of `net` without goods. The last one takes all that is left of the tax. */
export function priceCredit(net: Decimal, taxRate: Decimal, left: Amounts, currency: Currency): Amounts {
  return net.equals(left.net) ? left : cappedAt(left, { net, tax: currency.round(net.times(taxRate)) });
}
