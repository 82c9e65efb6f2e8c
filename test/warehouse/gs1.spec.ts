import fc from 'fast-check';
import { Failure } from '../../src/platform/failures.js';
import { parseGs1 } from '../../src/warehouse/scanning/gs1.js';

const GTIN = '09506000134352';
const parse = (code) => JSON.parse(JSON.stringify(parseGs1(code, 2026)));

test.each([
  [`(01)${GTIN}(17)270131(10)AB-1`, { expiresOn: '2027-01-31', lotCode: 'AB-1' }],
  [`]C101${GTIN}10AB\x1d17280200`, { expiresOn: '2028-02-29', lotCode: 'AB' }],
  [`]d2\x1d01${GTIN}1126010121S 1`, { serialNumber: 'S 1' }],
  [`02${GTIN}3712\x1d400PO7\x1d15991231`, { count: 12, expiresOn: '1999-12-31' }],
  [`01${GTIN}310300125017760101`, { kilograms: 1.25, expiresOn: '2076-01-01' }],
])('%j', (code, expected) => {
  expect(parse(code)).toEqual({ gtin: GTIN, ...expected });
});

test.each([
  ['(01)09506000134353', 'should be 2'],
  [`(01)${GTIN}(17)271301`, 'impossible date'],
  [`01${GTIN}17270229`, 'impossible date'],
  [`01${GTIN}172701`, '6 digits'],
  [`(01)${GTIN}(10)A(10)B`, 'one value'],
  [`01${GTIN}55`, 'identifier'],
])('%j is refused', (code, cause) => {
  expect(() => parse(code)).toThrow(cause);
});

test('any text is read or refused, and never breaks the parser', () => {
  const piece = fc.oneof(
    fc.constantFrom('(', ')', '\x1d', ']C1', '01', '(17)', '17', '3103', '(30)', '91LOT', GTIN),
    fc.stringMatching(/^\d{1,8}$/),
    fc.string(),
  );
  const property = fc.property(fc.array(piece), (pieces) => {
    try {
      parse(pieces.join(''));
    } catch (error) {
      expect(error).toBeInstanceOf(Failure);
    }
  });
  fc.assert(property, { seed: 16, numRuns: 5000 });
});
