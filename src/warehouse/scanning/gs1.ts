import { Unprocessable } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { checkDigitOf, wrongCheckDigit } from './gtin.js';

/** What a GS1 element string says, as far as stock is concerned. */
export interface Gs1Code {
  gtin?: string;
  /** Ours, on the label of a lot that GS1's own fields cannot name. */
  lotId?: number;
  lotCode?: string;
  serialNumber?: string;
  expiresOn?: string;
  count?: Decimal;
  kilograms?: Decimal;
}

/** The application identifier that GS1 leaves to a company's own use. */
export const OWN_LOT_IDENTIFIER = '91';

const SEPARATOR = '\x1d';
/** What a scanner may send first, to say that it read GS1-128, DataBar, DataMatrix or QR. */
const GS1_SYMBOLOGY = /^\](?:C1|e0|d2|Q3)/;

/** By an identifier's first two digits, the length of its value. Every other value ends with a separator. */
const FIXED_LENGTHS: [RegExp, number][] = [
  [/^00/, 18],
  [/^0[1-3]/, 14],
  [/^04/, 16],
  [/^1[1-9]/, 6],
  [/^20/, 2],
  [/^3[1-6]/, 6],
  [/^41/, 13],
];

const IDENTIFIER = /^(?:(?:3[1-69]|43|7[02]|8\d)\d\d|(?:2[3-5]|4[0-2]|71)\d|0[0-4]|1\d|2[0-2]|3[07]|9\d)/;

const invalid = (detail: string): Unprocessable => new Unprocessable('invalid_gs1', detail);
const fixedLengthOf = (identifier: string): number | undefined =>
  FIXED_LENGTHS.find(([start]) => start.test(identifier))?.[1];

/** Whether the code is meant as an element string: it says so, or has a GTIN with its identifier first. */
export function looksLikeGs1(code: string): boolean {
  return GS1_SYMBOLOGY.test(code) || code.includes(SEPARATOR) || /^\(\d{2,4}\)|^0[12]\d{14}|^91LOT\d/.test(code);
}

function splitBracketed(text: string): [string, string][] {
  return text
    .split(/(?=\(\d{2,4}\))/)
    .map((element) => [element.slice(1, element.indexOf(')')), element.slice(element.indexOf(')') + 1).trim()]);
}

function splitRaw(text: string): [string, string][] {
  const elements: [string, string][] = [];
  for (let rest of text.split(SEPARATOR)) {
    while (rest !== '') {
      const [identifier] = IDENTIFIER.exec(rest) ?? [];
      if (!identifier) throw invalid(`No GS1 application identifier begins ${JSON.stringify(rest.slice(0, 8))}.`);
      const end = identifier.length + (fixedLengthOf(identifier) ?? rest.length);
      elements.push([identifier, rest.slice(identifier.length, end)]);
      rest = rest.slice(end);
    }
  }
  return elements;
}

/** YYMMDD, within 49 years back and 50 ahead. Day 00 is the month's last. */
function readDate(value: string, thisYear: number): string {
  const [year, month, day] = value.match(/\d\d/g)!.map(Number) as [number, number, number];
  const fullYear = thisYear - 49 + ((((year - (thisYear - 49)) % 100) + 100) % 100);
  const date = new Date(Date.UTC(fullYear, day === 0 ? month : month - 1, day));
  if (date.getUTCMonth() !== month - 1) throw invalid(`${value} is an impossible date. It must be YYMMDD.`);
  return date.toISOString().slice(0, 10);
}

/** Reads `(01)…(17)…(10)…`, or the same as a scanner sends it. Identifiers that say nothing about stock are passed over. */
export function parseGs1(code: string, thisYear: number): Gs1Code {
  const text = code.replace(GS1_SYMBOLOGY, '');
  const values = new Map<string, string>();
  for (const [identifier, value] of /^\(\d{2,4}\)/.test(text) ? splitBracketed(text) : splitRaw(text)) {
    const length = fixedLengthOf(identifier);
    if (length && !new RegExp(`^\\d{${length}}$`).test(value))
      throw invalid(`(${identifier}) must have ${length} digits.`);
    if (value === '' || (values.get(identifier) ?? value) !== value)
      throw invalid(`(${identifier}) must have one value.`);
    if (/^0[012]$/.test(identifier) && !value.endsWith(`${checkDigitOf(value)}`)) throw invalid(wrongCheckDigit(value));
    if (/^1[1-35-7]$/.test(identifier)) readDate(value, thisYear);
    if (/^3[07]$/.test(identifier) && !/^\d{1,8}$/.test(value))
      throw invalid(`(${identifier}) must be a count of at most 8 digits.`);
    values.set(identifier, value);
  }

  const [date, count] = [values.get('17') ?? values.get('15'), values.get('30') ?? values.get('37')];
  const [, lotId] = /^LOT(\d{1,15})$/.exec(values.get(OWN_LOT_IDENTIFIER) ?? '') ?? [];
  const weight = [...values].find(([identifier]) => /^310[0-5]$/.test(identifier));
  return {
    gtin: values.get('01') ?? values.get('02'),
    lotId: lotId === undefined ? undefined : Number(lotId),
    lotCode: values.get('10'),
    serialNumber: values.get('21'),
    expiresOn: date && readDate(date, thisYear),
    count: count === undefined ? undefined : Decimal.of(count),
    kilograms: weight && Decimal.of(`${weight[1]}e-${weight[0].slice(3)}`),
  };
}
