import 'reflect-metadata';
import { Test } from '@nestjs/testing';
import fc from 'fast-check';
import { priceLine, pricePart } from '../../src/billing/pricing/pricing.js';
import { PricingService } from '../../src/billing/pricing/pricing.service.js';
import { Currency } from '../../src/platform/numbers/currency.js';
import { Decimal } from '../../src/platform/numbers/decimal.js';

const termsOf = (quantity, unitPrice, discount = 0, taxRate = 0) => ({
  quantity: Decimal.of(quantity),
  unitPrice: Decimal.of(unitPrice),
  discount: Decimal.of(discount),
  taxRate: Decimal.of(taxRate),
});

test.each([
  ['USD', [10, 31.86, 0, 0.2], '318.6', '63.72'],
  ['USD', [1, 19.99, 0.25, 0], '14.99', '0'],
  ['USD', [1, 1.005, 0, 0.5], '1.01', '0.51'],
  ['JPY', [3, 33.5, 0, 0.1], '101', '10'],
  ['KWD', [0.5, 1.001, 0, 0.05], '0.501', '0.025'],
])('in %s, the line %j is rounded half-up once', (code, [quantity, unitPrice, discount, taxRate], net, tax) => {
  const amounts = priceLine(termsOf(quantity, unitPrice, discount, taxRate), Currency.find(code));
  expect([`${amounts.net}`, `${amounts.tax}`]).toEqual([net, tax]);
});

test('the parts of a line add up to it, however it is split', () => {
  const scaled = (units, places) => Decimal.of(`${units}e-${places}`);
  const splits = fc.array(fc.integer({ min: 1, max: 99_999 }), { minLength: 1, maxLength: 12 });
  const property = fc.property(fc.nat(), splits, (cents, split) => {
    const quantities = split.map((units) => scaled(units, 4));
    const line = { net: scaled(cents, 2), tax: Decimal.ZERO, quantity: Decimal.sum(quantities) };
    const parts = quantities.map(
      (quantity, n) => pricePart(line, Decimal.sum(quantities.slice(0, n)), quantity, Currency.find('USD')).net,
    );
    return Decimal.sum(parts).equals(line.net) && parts.every((part) => !part.isNegative() && part.places <= 2);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

describe('PricingService', () => {
  let pricing;
  beforeAll(async () => {
    const providers = [PricingService, { provide: Currency, useValue: Currency.find('EUR') }];
    pricing = (await Test.createTestingModule({ providers }).compile()).get(PricingService);
  });

  test('totals lines with their tax and shipping', () => {
    const totals = pricing.total(pricing.priceLines([termsOf(3, 3.3333, 0, 0.19), termsOf(1, 5)]), Decimal.of(4.9));
    expect(JSON.stringify(totals)).toBe('{"subtotal":15,"tax":1.9,"shippingAmount":4.9,"total":21.8}');
  });

  test('prices a part as following on from what was shipped, or from what was returned', () => {
    const [priced] = pricing.priceLines([termsOf(3, 3.3333)]);
    const line = { ...priced, id: 7, quantityShipped: Decimal.ONE, quantityReturned: Decimal.ZERO };
    const netAfter = (done) => `${pricing.priceParts([{ line, quantity: Decimal.ONE }], done)[0].net}`;
    expect([netAfter('quantityShipped'), netAfter('quantityReturned')]).toEqual(['3.34', '3.33']);
  });

  test('refuses an amount that the currency cannot express', () => {
    expect(() => pricing.total([], Decimal.of(0.001))).toThrow(
      'shippingAmount must have at most 2 decimal places in EUR',
    );
  });
});
