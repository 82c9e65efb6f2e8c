import { Decimal, MAX_DIGITS, MAX_PLACES } from '../../platform/numbers/decimal.js';
import { findTextFault } from '../../platform/validation/text.js';
import { FormattedNumber } from './formatted-number.js';
import type { Cell } from './types.js';
import { listOf, simplify } from './vocabulary.js';

/** What is wrong with a cell, worded to follow it: `"abc" is not a number`. */
export class CellFault extends Error {}

/** What reading a cell needs to know of its surroundings. */
export interface CellContext {
  column: string;
  /** Whether a spreadsheet may have written it: false for JSON, and for text behind an apostrophe. */
  mayBeMangled: boolean;
  /** The option `round`. */
  rounds: boolean;
  /** Grams in the unit of a weight that names none. */
  gramsPerUnit?: string;
  /** What the first tax rate without a % sign showed. */
  ratesArePercentages?: boolean;
  number: (cell: Cell) => { value: string; unit: string };
  warn: (message: string) => void;
  warnOnce: (message: string) => void;
}

/** Reads a cell that is not empty. Undefined leaves the field alone. */
export type CellReader = (cell: Cell, context: CellContext) => string | undefined;

export interface CellRule {
  read: CellReader;
  /** What an empty cell sets. Without it the field is left alone. */
  whenEmpty?: string | null;
  /** Whether JSON's `""` is a value, as distinct from none. */
  allowsEmptyText?: boolean;
  /** Whether any leading apostrophe is a spreadsheet's. */
  isCode?: boolean;
  isNumber?: boolean;
  /** Whether a dash or `n/a` stands for no value. */
  allowsDash?: boolean;
}

const MANGLED = /^\d(?:[.,]\d+)?E\+\d+$/i;
const AS_FLOATING_POINT = /^\d+\.0$/;
const SPREADSHEET_ERROR = /^#(?:N\/A|NV|REF!|BEZUG!|VALUE!|WERT!|NAME\?|DIV\/0!|NUM!|NULL!)$/;
const YES = new Set(
  listOf('true 1 yes y x on active enabled wahr ja j aktiv vrai oui actif verdadero si activo vero attivo sim'),
);
const NO = new Set(
  listOf('false 0 no n off inactive disabled falsch nein inaktiv faux non inactif falso inactivo inattivo nee nao'),
);

/** Empty for a cell that is no single value, such as a date or a list. */
export function shownText(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  return typeof cell === 'number' || typeof cell === 'boolean' || cell instanceof FormattedNumber ? String(cell) : '';
}

export function text(max: number, filled = false): CellReader {
  return (cell, { mayBeMangled }) => {
    const isScalar = Number.isFinite(cell) || typeof cell === 'boolean' || cell instanceof FormattedNumber;
    const value = isScalar ? String(cell) : cell;
    const fault = findTextFault(value, max, filled);
    if (fault) throw new CellFault(fault);
    if (mayBeMangled && SPREADSHEET_ERROR.test(value as string)) throw new CellFault('is a spreadsheet error');
    return value as string;
  };
}

export const optionalText = (max: number): CellRule => ({ read: text(max), whenEmpty: null, allowsEmptyText: true });

export const LOST_DIGITS = 'has lost digits in a spreadsheet, and was left out';

/** A long number of which a spreadsheet kept only the first digits. */
export function isMangled(cell: Cell, { mayBeMangled }: CellContext): boolean {
  const value = cell instanceof FormattedNumber ? cell.value : cell;
  if (!mayBeMangled) return false;
  return typeof value === 'number' ? value >= 10 ** MAX_DIGITS : typeof value === 'string' && MANGLED.test(value);
}

/** Text that records are matched by, and that must therefore be whole. */
export function code(max: number, filled: boolean): CellReader {
  const read = text(max, filled);
  return (cell, context) => {
    if (isMangled(cell, context)) throw new CellFault('has lost digits in a spreadsheet; format the column as text');
    if (context.mayBeMangled && typeof cell === 'string' && AS_FLOATING_POINT.test(cell)) {
      context.warnOnce(
        'Codes that end in .0 were kept as they are. If a program added that to whole numbers, remove it.',
      );
    }
    return read(cell, context);
  };
}

export function placesOf(value: string): number {
  const point = value.indexOf('.');
  return point < 0 ? 0 : value.length - point - 1;
}

/** The number, if the database can hold it as it is, or as the option `round` allows. */
export function storable(exact: string, context: CellContext): string {
  if (exact.startsWith('-')) throw new CellFault('must not be negative');
  let value = exact;
  if (placesOf(exact) > MAX_PLACES) {
    if (!context.rounds) throw new CellFault(`must have at most ${MAX_PLACES} decimal places, or set round=true`);
    value = Decimal.of(exact).round(MAX_PLACES).toString();
    context.warn(`was rounded to ${value}`);
  }
  const point = value.indexOf('.');
  if ((point < 0 ? value.length : point) > MAX_DIGITS - MAX_PLACES) throw new CellFault('is too large');
  return value;
}

/** A number with no unit, or one of `units`. */
export function numberIn(units: RegExp, cell: Cell, context: CellContext): string {
  const { value, unit } = context.number(cell);
  if (unit && !units.test(unit)) throw new CellFault('is not a number');
  return value;
}

export function wholeNumber(max: number): CellReader {
  return (cell, context) => {
    const value = numberIn(/^$/, cell, context);
    if (!/^\d+$/.test(value) || Number(value) > max) throw new CellFault(`must be a whole number from 0 to ${max}`);
    return value;
  };
}

/** Undefined for any other word. */
export function yesOrNo(word: string): boolean | undefined {
  const simple = simplify(word.replace(/^-1$|^1[.,]0+$/, '1').replace(/^0[.,]0+$/, '0'));
  return YES.has(simple) || (NO.has(simple) ? false : undefined);
}

export const flag: CellReader = (cell) => {
  const isYes = yesOrNo(shownText(cell));
  if (isYes === undefined) throw new CellFault('must be yes or no');
  return isYes ? 't' : 'f';
};

export function fromJsonText(cell: Cell): Cell {
  if (typeof cell !== 'string' || !/^[[{]/.test(cell)) return cell;
  try {
    return JSON.parse(cell);
  } catch {
    throw new CellFault('is not valid JSON');
  }
}
