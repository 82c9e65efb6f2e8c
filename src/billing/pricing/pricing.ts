import type { Currency } from '../../platform/numbers/currency.js';
import { Decimal } from '../../platform/numbers/decimal.js';

export interface Terms {
  quantity: Decimal;
  unitPrice: Decimal;
  discount: Decimal;
  taxRate: Decimal;
}

export interface Amounts {
  net: Decimal;
  tax: Decimal;
}

export interface Totals {
  subtotal: Decimal;
  tax: Decimal;
  shippingAmount: Decimal;
  total: Decimal;
}

export function priceLine({ quantity, unitPrice, discount, taxRate }: Terms, currency: Currency): Amounts {
  const net = currency.round(unitPrice.times(quantity).times(Decimal.ONE.minus(discount)));
  return { net, tax: currency.round(net.times(taxRate)) };
}

export function totalsOf(lines: Amounts[], shippingAmount: Decimal): Totals {
  const subtotal = Decimal.sum(lines.map((line) => line.net));
  const tax = Decimal.sum(lines.map((line) => line.tax));
  return { subtotal, tax, shippingAmount, total: subtotal.plus(tax).plus(shippingAmount) };
}

/**
 * The amounts for `quantity` more of a line, of which `before` has already been billed or credited. It is the
 * difference of two rounded running totals, so the parts add up to the line however it is split.
 */
export function pricePart(
  line: Amounts & { quantity: Decimal },
  before: Decimal,
  quantity: Decimal,
  currency: Currency,
): Amounts {
  const upTo = (amount: Decimal, units: Decimal): Decimal =>
    currency.round(amount.times(units).dividedBy(line.quantity));
  const part = (amount: Decimal): Decimal => upTo(amount, before.plus(quantity)).minus(upTo(amount, before));
  return { net: part(line.net), tax: part(line.tax) };
}
