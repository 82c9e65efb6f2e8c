// A GTIN is the number in an EAN or UPC barcode. With zeros in front, its 8, 12, 13 and 14 digits are the same.

const LENGTHS = [8, 12, 13, 14];

export const hasGtinLength = (code: string): boolean => /^\d+$/.test(code) && LENGTHS.includes(code.length);

/** The last digit that the others call for. */
export function checkDigitOf(code: string): number {
  const digits = [...code.slice(0, -1)].reverse();
  const sum = digits.reduce((total, digit, place) => total + Number(digit) * (place % 2 === 0 ? 3 : 1), 0);
  return (10 - (sum % 10)) % 10;
}

export const isGtin = (code: string): boolean => hasGtinLength(code) && code.endsWith(`${checkDigitOf(code)}`);

export const wrongCheckDigit = (code: string): string =>
  `The check digit of ${code} is wrong: it should be ${checkDigitOf(code)}.`;

/** Each way in which a product's barcode could hold this code. */
export function spellingsOf(code: string): string[] {
  if (!hasGtinLength(code)) return [code];
  const digits = code.replace(/^0+/, '');
  return LENGTHS.filter((length) => length >= digits.length).map((length) => digits.padStart(length, '0'));
}
