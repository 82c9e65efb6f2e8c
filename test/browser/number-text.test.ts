import fc from 'fast-check';
import { readNumber, writeNumber } from '../../web/src/forms/number-text.js';

const LOCALES = ['en-US', 'de-DE', 'de-CH', 'fr-FR', 'sv-SE', 'pt-BR', 'en-IN', 'ar-EG', 'fa-IR', 'bn-BD', 'he-IL'];
const read = (text, locale, currency = 'USD') => readNumber(text, { locale, currency });

describe.each(['en-US', 'de-DE'])('in %s', (locale) => {
  test.each([
    ['12,90', 12.9],
    ['12.90', 12.9],
    [' -1,5 ', -1.5],
    ['−3', -3],
    ['+3', 3],
    [',5', 0.5],
    ['5.', 5],
    ['0,234', 0.234],
    ['1234,567', 1234.567],
    ['1.234,50', 1234.5],
    ['1,234.50', 1234.5],
    ['1 234,5', 1234.5],
    ['1 234', 1234],
    ["1'234.50", 1234.5],
    ['1.234.567', 1234567],
    ['12,34,567.8', 1234567.8],
    ['$1,234.50', 1234.5],
    ['-$5', -5],
    ['€ -5', -5],
    ['12,90 €', 12.9],
    ['12.90 USD', 12.9],
    ['１２．５', 12.5],
    ['12500000', 12500000],
    ['96385074,0', 96385074],
    ['99999999999.9999', 99999999999.9999],
  ])('%s is %d', (text, value) => expect(read(text, locale)).toMatchObject({ value }));

  test.each(
    [
      '12a',
      'a12',
      '1O0',
      '1e3',
      '0x10',
      '5k',
      '5²',
      '1½',
      '1/2',
      '20%',
      '50¢',
      '1€50',
      '$5$',
      '1-2',
      '5-',
      '--5',
      '(5)',
    ]
      .concat(['-', '.', '$', '1,2,3', '1..2', '1.234.5', '1,23.4', '12 5', "5'", '1.234,567.8', '1,5 0', 'Infinity'])
      .map((text) => [text]),
  )('%s is refused', (text) => expect(read(text, locale)).toEqual({ fault: expect.stringContaining('not a number') }));

  test.each(['96385074', '036000291452', '4006381333931'])('%s is a barcode', (text) =>
    expect(read(text, locale)).toEqual({ fault: expect.stringContaining('barcode') }),
  );

  test.each(['9007199254740993', '1000000000000000000', '0.30000000000000001'])('%s is not rounded', (text) =>
    expect(read(text, locale)).toEqual({ fault: 'Write at most 15 digits.' }),
  );
});

test("three digits after a mark are decimals only if it is the locale's decimal mark, and that is said", () => {
  const decimal = { value: 1.234, note: 'Read as a decimal, not as 1234.' };
  expect([read('1.234', 'en-US'), read('1,234', 'de-DE'), read('1,234', 'en-US'), read('1.234', 'de-DE')]).toEqual([
    decimal,
    decimal,
    { fault: 'This can be read in two ways. Write 1234, or 1.234 for the decimal.' },
    { fault: 'This can be read in two ways. Write 1234, or 1,234 for the decimal.' },
  ]);
});

test.each(LOCALES)('what the console writes in %s is read back exactly', (locale) => {
  const amounts = fc.integer({ min: -(10 ** 15 - 1), max: 10 ** 15 - 1 }).map((units) => Number(`${units}e-4`));
  fc.assert(
    fc.property(amounts, fc.constantFrom('USD', 'EUR', 'CHF', 'SEK', 'BRL', 'EGP'), (value, currency) => {
      const money = value.toLocaleString(locale, { style: 'currency', currency, minimumFractionDigits: 4 });
      expect(read(money, locale, currency)).toMatchObject({ value });
      if (!Number.isInteger(value)) expect(read(writeNumber(value, locale), locale)).toMatchObject({ value });
    }),
  );
});
