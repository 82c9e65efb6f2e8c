import 'reflect-metadata';
import { Test } from '@nestjs/testing';
import fc from 'fast-check';
import { pricePart } from '../../src/billing/pricing/parts.js';
import { priceOrder, quotedAmount, taxesOf } from '../../src/billing/pricing/pricing.js';
import { PricingService } from '../../src/billing/pricing/pricing.service.js';
import { Currency } from '../../src/platform/numbers/currency.js';
import { Decimal } from '../../src/platform/numbers/decimal.js';
import { StoreSettingsService } from '../../src/store/store-settings.service.js';

const USD = Currency.of('USD');
const scaled = (units, places) => Decimal.of(`${units}e-${places}`);
const lineOf = (quantity, unitPrice, discount = 0, taxRate = 0) => ({
  quantity: Decimal.of(quantity),
  unitPrice: Decimal.of(unitPrice),
  discount: Decimal.of(discount),
  taxRate: Decimal.of(taxRate),
});
const termsOf = ({
  pricesIncludeTax = false,
  taxRounding = 'line',
  discount = 0,
  shipping = 0,
  shippingRate = 0,
} = {}) => ({
  pricesIncludeTax,
  taxRounding,
  discountAmount: Decimal.of(discount),
  shipping: { amount: Decimal.of(shipping), taxRate: Decimal.of(shippingRate), includesTax: pricesIncludeTax },
});

test.each([
  ['USD', [10, 31.86, 0, 0.2], '318.6', '63.72'],
  ['USD', [1, 19.99, 0.25, 0], '14.99', '0'],
  ['USD', [1, 1.005, 0, 0.5], '1.01', '0.51'],
  ['JPY', [3, 33.5, 0, 0.1], '101', '10'],
  ['KWD', [0.5, 1.001, 0, 0.05], '0.501', '0.025'],
])('in %s, the line %j is rounded half-up once', (code, [quantity, unitPrice, discount, taxRate], net, tax) => {
  const [line] = priceOrder([lineOf(quantity, unitPrice, discount, taxRate)], termsOf(), Currency.of(code)).lines;
  expect([`${line.net}`, `${line.tax}`]).toEqual([net, tax]);
});

test.each(['line', 'document'])(
  'every shelf price up to 100.00 is charged as it stands, rounding by %s',
  (taxRounding) => {
    const wrong = [];
    for (let cents = 1; cents <= 10_000; cents++) {
      const { total, tax } = priceOrder(
        [lineOf(1, cents / 100, 0, 0.2)],
        termsOf({ pricesIncludeTax: true, taxRounding }),
        USD,
      );
      if (!total.equals(scaled(cents, 2)) || !tax.equals(scaled(Math.floor((cents + 3) / 6), 2))) wrong.push(cents);
    }
    expect(wrong).toEqual([]);
  },
);

test("a rate's tax of exactly half a cent is rounded up, although its lines' shares have no end", () => {
  const lines = [lineOf(1, 0.02, 0, 0.2), lineOf(1, 0.02, 0, 0.2), lineOf(1, 0.05, 0, 0.2)];
  expect(`${priceOrder(lines, termsOf({ pricesIncludeTax: true, taxRounding: 'document' }), USD).tax}`).toBe('0.02');
});

test('in every mode, shares add up, nothing is negative, and the buyer pays what was quoted', () => {
  const rate = fc.constantFrom(0, 0.055, 0.19, 0.2, 1);
  const line = fc.tuple(fc.integer({ min: 1, max: 9 }), fc.nat(3000), rate);
  const order = fc.record({
    lines: fc.array(line, { minLength: 1, maxLength: 12 }),
    pricesIncludeTax: fc.boolean(),
    taxRounding: fc.constantFrom('line', 'document'),
    percentOff: fc.nat(100),
    shipping: fc.nat(9),
    shippingRate: rate,
  });
  const property = fc.property(order, ({ lines: drawn, percentOff, ...rest }) => {
    const lines = drawn.map(([quantity, price, taxRate]) => lineOf(quantity, price / 1000, 0, taxRate));
    const quoted = Decimal.sum(lines.map((each) => quotedAmount(each, USD)));
    const terms = termsOf({ ...rest, discount: USD.round(quoted.times(scaled(percentOff, 2))).toJSON() });
    const priced = priceOrder(lines, terms, USD);

    expect(`${Decimal.sum(priced.lines.map((each) => each.discountAmount))}`).toBe(`${terms.discountAmount}`);
    expect(priced.lines.filter(({ net, tax }) => net.isNegative() || tax.isNegative())).toEqual([]);
    const charged = rest.pricesIncludeTax ? priced.total : priced.total.minus(priced.tax);
    expect(`${charged}`).toBe(`${quoted.minus(terms.discountAmount).plus(terms.shipping.amount)}`);
    for (const { rate, net, tax } of rest.taxRounding === 'document' ? taxesOf(priced.lines, priced) : []) {
      const exact = rest.pricesIncludeTax
        ? net.plus(tax).times(rate).dividedBy(rate.plus(Decimal.ONE))
        : net.times(rate);
      expect(`${tax}`).toBe(`${USD.round(exact)}`);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 400 });
});

test('the parts of a line add up to it, however it is split', () => {
  const splits = fc.array(fc.integer({ min: 1, max: 99_999 }), { minLength: 1, maxLength: 12 });
  const cents = fc.oneof(fc.nat(9), fc.nat());
  const property = fc.property(cents, cents, cents, fc.boolean(), splits, (net, tax, discount, includesTax, split) => {
    const quantities = split.map((units) => scaled(units, 4));
    const amounts = { net: scaled(net, 2), tax: scaled(tax, 2), discountAmount: scaled(discount, 2) };
    const line = { ...amounts, quantity: Decimal.sum(quantities) };
    const parts = quantities.map((quantity, n) =>
      pricePart(line, { before: Decimal.sum(quantities.slice(0, n)), quantity }, includesTax, USD),
    );
    return Object.keys(amounts).every((name) => {
      const values = parts.map((part) => part[name]);
      return (
        Decimal.sum(values).equals(line[name]) && values.every((value) => !value.isNegative() && value.places <= 2)
      );
    });
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

describe('PricingService', () => {
  let pricing;
  beforeAll(async () => {
    const store = { currency: async () => Currency.of('EUR') };
    const providers = [PricingService, { provide: StoreSettingsService, useValue: store }];
    pricing = (await Test.createTestingModule({ providers }).compile()).get(PricingService);
  });

  test('totals lines with their tax and shipping', async () => {
    const priced = await pricing.price([lineOf(3, 3.3333, 0, 0.19), lineOf(1, 5)], termsOf({ shipping: 4.9 }));
    expect(JSON.parse(JSON.stringify(priced))).toMatchObject({
      subtotal: 15,
      tax: 1.9,
      shippingAmount: 4.9,
      total: 21.8,
    });
  });

  test.each([
    [{ shipping: 0.001 }, 'shippingAmount must have at most 2 decimal places in EUR'],
    [{ discount: 5.01 }, 'discountAmount must not be above the lines, which come to 5'],
  ])('refuses %j', async (terms, message) => {
    await expect(pricing.price([lineOf(1, 5)], termsOf(terms))).rejects.toThrow(message);
  });
});
