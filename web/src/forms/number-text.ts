/** What a typed text means: a number, with a `note` if the user should check it, or else the `fault` to show. */
export type Reading = { value: number; note?: string } | { fault: string };

export interface Conventions {
  /** The browser's by default. */
  locale?: string;
  /** The store's, whose code and symbols may stand beside a number. */
  currency: string;
}

/** As in the API. Up to here, a JavaScript number is written to JSON with exactly the digits that were typed. */
const MAX_DIGITS = 15;
const DIGIT = /\p{Nd}/u;
/** Not the cent sign, since 50¢ is not 50. */
const CURRENCY_SIGN = /^(?!¢|￠)\p{Sc}$/u;
/** In threes, or in the Indian way: 12,34,567. */
const GROUPED = /^[1-9]\d{0,2}([., ])\d{3}(\1\d{3})*$|^[1-9]\d?([., ])(\d{2}\3)+\d{3}$/;
/** One mark before three digits may separate thousands or decimals. */
const AMBIGUOUS = /^[1-9]\d{0,2}[.,]\d{3}$/;

const decimalMarkOf = (locale?: string): string => ((1.5).toLocaleString(locale).includes(',') ? ',' : '.');

/** Without grouping and with the locale's decimal mark, so that `readNumber` gives the same number back. */
export const writeNumber = (value: number, locale?: string): string =>
  value.toLocaleString('en', { useGrouping: false, maximumFractionDigits: 20 }).replace('.', decimalMarkOf(locale));

/** Unicode keeps each script's digits together, from 0 to 9. */
function valueOfDigit(digit: string): string {
  let place = 0;
  while (DIGIT.test(String.fromCodePoint(digit.codePointAt(0)! - place - 1))) place++;
  return `${place % 10}`;
}

/** Turns the digits, marks, spaces and minus signs of other scripts into ASCII, and apostrophes into spaces. */
const toAscii = (text: string): string =>
  text
    .replace(/\p{Cf}/gu, '')
    .replace(/\p{Nd}/gu, valueOfDigit)
    .replace(/[−–－]/g, '-')
    .replace(/[٫．]/g, '.')
    .replace(/，/g, ',')
    .replace(/(?<=\d)['’٬](?=\d)|\s/g, ' ')
    .trim();

function symbolsOf({ locale, currency }: Conventions): string[] {
  return (['code', 'symbol', 'narrowSymbol'] as const).flatMap((currencyDisplay) =>
    new Intl.NumberFormat(locale, { style: 'currency', currency, currencyDisplay })
      .formatToParts(1)
      .filter(({ type }) => type === 'currency')
      .map(({ value }) => toAscii(value)),
  );
}

/** Splits off the sign, and drops one currency sign before or after the number. */
function splitSign(text: string, conventions: Conventions): { sign: string; figure: string } {
  const symbols = [...symbolsOf(conventions), ...[...text].filter((each) => CURRENCY_SIGN.test(each))];
  const [symbol = ''] = symbols.filter((each) => text.includes(each)).sort((a, b) => b.length - a.length);
  const at = text.indexOf(symbol);
  const [before, after] = [text.slice(0, at), text.slice(at + symbol.length)];
  const bare = /\d/.test(before) && after ? text : before + after;
  return { sign: bare.trim().startsWith('-') ? '-' : '', figure: bare.replace(/^ *[+-]?/, '').trim() };
}

/** The figure with a decimal point and no grouping, if it is well formed. A single mark is the decimal one. */
function toPlain(figure: string): string | undefined {
  const [, whole = '', mark = '', decimals = ''] = /^(.*)([.,])(\d*)$/.exec(figure) ?? [];
  const hasDecimals = mark !== '' && !whole.includes(mark);
  const integer = hasDecimals ? whole : figure;
  if (!/\d/.test(figure) || !(/^\d*$/.test(integer) || GROUPED.test(integer))) return undefined;
  return `${integer.replace(/\D/g, '')}.${hasDecimals ? decimals : ''}`;
}

/** An EAN or UPC with a right check digit. One number in ten has that by chance, so round ones are let through. */
function isBarcode(text: string): boolean {
  if (!/^(\d{8}|\d{12,14})$/.test(text) || text.endsWith('000')) return false;
  return [...text].reverse().reduce((sum, digit, place) => sum + Number(digit) * (place % 2 ? 3 : 1), 0) % 10 === 0;
}

/** Reads a number as people anywhere write it. It never skips a character that it does not understand. */
export function readNumber(text: string, conventions: Conventions): Reading {
  const mark = decimalMarkOf(conventions.locale);
  const ascii = toAscii(text);
  if (isBarcode(ascii)) return { fault: `This looks like a barcode. If it is the number, write ${ascii}${mark}0.` };

  const { sign, figure } = splitSign(ascii, conventions);
  const plain = toPlain(figure);
  if (plain === undefined) return { fault: `This is not a number. Write it like 1234${mark}5.` };
  if (plain.replace(/\.?0*$/, '').replace('.', '').length > MAX_DIGITS)
    return { fault: `Write at most ${MAX_DIGITS} digits.` };

  const value = Number(sign + plain);
  const written = writeNumber(value, conventions.locale);
  if (AMBIGUOUS.test(figure)) {
    const thousands = sign + figure.replace(/\D/, '');
    return figure.includes(mark)
      ? { value, note: `Read as a decimal, not as ${thousands}.` }
      : { fault: `This can be read in two ways. Write ${thousands}, or ${written} for the decimal.` };
  }
  const isPlain = /^[+-]?\d*$/.test(text.trim().replace(mark, ''));
  return isPlain ? { value } : { value, note: `Read as ${written}` };
}
