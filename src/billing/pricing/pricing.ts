import { merged } from '../../platform/merged.js';
import type { Currency } from '../../platform/numbers/currency.js';
import { Decimal, MAX_PLACES } from '../../platform/numbers/decimal.js';
import type { TaxRounding } from '../../store/store.dto.js';

/** How a store quotes its prices. An order keeps those of its day. */
export interface TaxRules {
  pricesIncludeTax: boolean;
  taxRounding: TaxRounding;
}

export interface Terms {
  quantity: Decimal;
  unitPrice: Decimal;
  discount: Decimal;
  taxRate: Decimal;
}

/** A sum that is taxed at one rate. */
export interface Charge {
  amount: Decimal;
  taxRate: Decimal;
  includesTax: boolean;
}

export interface OrderTerms extends TaxRules {
  discountAmount: Decimal;
  shipping: Charge;
}

export interface Amounts {
  net: Decimal;
  tax: Decimal;
}

export interface LineAmounts extends Amounts {
  /** The line's share of the order's discount. */
  discountAmount: Decimal;
}

export interface Shipping {
  shippingAmount: Decimal;
  shippingTax: Decimal;
  shippingTaxRate: Decimal;
}

export interface Totals extends Shipping {
  subtotal: Decimal;
  tax: Decimal;
  total: Decimal;
}

export const NO_SHIPPING: Shipping = {
  shippingAmount: Decimal.ZERO,
  shippingTax: Decimal.ZERO,
  shippingTaxRate: Decimal.ZERO,
};

/** What a line costs before the order's discount. */
export function quotedAmount({ quantity, unitPrice, discount }: Terms, currency: Currency): Decimal {
  return currency.round(unitPrice.times(quantity).times(Decimal.ONE.minus(discount)));
}

/** Divides `total` in proportion. Each share is the difference of two rounded running totals, so they add up exactly. */
export function spread(total: Decimal, weights: Decimal[], currency: Currency): Decimal[] {
  if (total.isZero()) return weights.map(() => Decimal.ZERO);
  const whole = Decimal.sum(weights);
  let [weightSoFar, given] = [Decimal.ZERO, Decimal.ZERO];
  return weights.map((weight) => {
    weightSoFar = weightSoFar.plus(weight);
    const share = currency.round(total.times(weightSoFar).dividedBy(whole)).minus(given);
    given = given.plus(share);
    return share;
  });
}

function taxOn({ amount, taxRate, includesTax }: Charge, currency: Currency): Decimal {
  const tax = amount.times(taxRate);
  return currency.round(includesTax ? tax.dividedBy(Decimal.ONE.plus(taxRate)) : tax);
}

/** The tax of each charge, when it is rounded once for each rate. */
function taxByRate(charges: Charge[], currency: Currency): Decimal[] {
  const taxes = new Map<Charge, Decimal>();
  for (const group of groupedByRate(charges)) {
    const { taxRate } = group[0]!;
    // Amounts with tax can be added up without a division, which would cost the last digit.
    const gross = group.map(({ amount, includesTax }) =>
      includesTax ? amount : amount.times(Decimal.ONE.plus(taxRate)),
    );
    const tax = taxOn({ amount: Decimal.sum(gross), taxRate, includesTax: true }, currency);
    spread(tax, gross, currency).forEach((share, index) => taxes.set(group[index]!, share));
  }
  return charges.map((charge) => taxes.get(charge)!);
}

/** By rising rate. */
function groupedByRate<Item extends { taxRate: Decimal }>(items: Item[]): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const rate = item.taxRate.toString();
    if (!groups.has(rate)) groups.set(rate, []);
    groups.get(rate)!.push(item);
  }
  return [...groups.values()].sort((a, b) => a[0]!.taxRate.compare(b[0]!.taxRate));
}

/** The discount must not be above the lines' quoted amounts. It is spread over them, unless their `shares` are given. */
export function priceOrder<Line extends Terms>(
  lines: Line[],
  { pricesIncludeTax, taxRounding, discountAmount, shipping }: OrderTerms,
  currency: Currency,
  shares?: Decimal[],
): Totals & { lines: (Line & LineAmounts)[] } {
  const quoted = lines.map((line) => quotedAmount(line, currency));
  const discounts = shares ?? spread(discountAmount, quoted, currency);
  const charges = [
    ...lines.map(({ taxRate }, index) => ({
      amount: quoted[index]!.minus(discounts[index]!),
      taxRate,
      includesTax: pricesIncludeTax,
    })),
    shipping,
  ];
  const taxes =
    taxRounding === 'document' ? taxByRate(charges, currency) : charges.map((charge) => taxOn(charge, currency));
  const amounts = charges.map(({ amount, includesTax }, index): Amounts => {
    const tax = taxes[index]!;
    return { net: includesTax ? amount.minus(tax) : amount, tax };
  });
  const { net: shippingAmount, tax: shippingTax } = amounts.pop()!;
  return merged(totalsOf(amounts, { shippingAmount, shippingTax, shippingTaxRate: shipping.taxRate }), {
    lines: lines.map((line, index) => {
      const { net, tax } = amounts[index]!;
      return merged(line, { net, tax, discountAmount: discounts[index]! });
    }),
  });
}

export function totalsOf(lines: Amounts[], { shippingAmount, shippingTax, shippingTaxRate }: Shipping): Totals {
  const subtotal = Decimal.sum(lines.map((line) => line.net));
  const tax = Decimal.sum(lines.map((line) => line.tax)).plus(shippingTax);
  return {
    subtotal,
    tax,
    shippingAmount,
    shippingTax,
    shippingTaxRate,
    total: subtotal.plus(tax).plus(shippingAmount),
  };
}

export const chargesShipping = ({ shippingAmount, shippingTax }: Shipping): boolean =>
  !shippingAmount.plus(shippingTax).isZero();

/** Net and tax for each rate, shipping included. `TaxesColumn` has the same in SQL, for lists. */
export function taxesOf(
  lines: (Amounts & { taxRate: Decimal })[],
  shipping: Shipping,
): (Amounts & { rate: Decimal })[] {
  const { shippingAmount: net, shippingTax: tax, shippingTaxRate: taxRate } = shipping;
  return groupedByRate(chargesShipping(shipping) ? [...lines, { net, tax, taxRate }] : lines).map((group) => ({
    rate: group[0]!.taxRate,
    net: Decimal.sum(group.map((line) => line.net)),
    tax: Decimal.sum(group.map((line) => line.tax)),
  }));
}

/** A unit price keeps four places, so that the tax which is taken out is right for any quantity. */
export const withoutTax = (price: Decimal, taxRate: Decimal): Decimal =>
  price.dividedBy(Decimal.ONE.plus(taxRate)).round(MAX_PLACES);

export const withTax = (price: Decimal, taxRate: Decimal): Decimal =>
  price.times(Decimal.ONE.plus(taxRate)).round(MAX_PLACES);
