import { Decimal } from '../../platform/numbers/decimal.js';
import { FormattedNumber } from './formatted-number.js';
import { type Cell, type DecimalMark, FileFault, quote } from './types.js';

const PLAIN = /^(?:0|[1-9]\d{0,14})$/;
const ROUGHLY_PLAIN = /^\d+(?:\.\d+)?$/;
const STARTS_LIKE_CODE = /^\s*\p{L}+[-\d]/u;
const UNIT = /^(?:|%|[A-Z]{0,3}\p{Sc}|\p{L}{1,3}\.?)$/u;
const PARTS =
  /^([-(]?)\s*([^\d.,()-]*(?:(?<=\p{L})\.)?)\s*(-?)([\d.,](?:[\d.,' ]*\d)?)(?:[.,]-+|\.)?(e[-+]?\d{1,3})?\s*(-?)([^\d()]*)(\)?)$/iu;
const GROUPED = {
  '.': /^(?:\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d+)?$/,
  ',': /^(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d+)?$/,
};

export interface SpelledNumber {
  /** The value under each decimal mark that fits its spelling, as plain decimal text. */
  readings: Partial<Record<DecimalMark, string>>;
  /** What stood before or after the digits, such as a currency sign. */
  unit: string;
}

/** Takes a number apart as people and spreadsheets write it: `$1,299.00`, `26.067,00 €`, `(5)`, `1.25E+01`. */
export function spell(cell: string): SpelledNumber | undefined {
  if (PLAIN.test(cell)) return { readings: { '.': cell, ',': cell }, unit: '' };
  if (cell.length > 60) return undefined;
  const text = cell.normalize('NFKC').replace(/[−–]/g, '-').replaceAll('’', "'").replace(/^\+/, '');
  const [, open, prefix = '', minus, digits, exponent = '', trailingMinus, suffix = '', close] = PARTS.exec(text) ?? [];
  if (!digits || (open === '(') !== (close === ')')) return undefined;

  const sign = open || minus || trailingMinus ? '-' : '';
  const readings: SpelledNumber['readings'] = {};
  for (const mark of ['.', ','] as const) {
    // No exponent follows a thousands separator.
    if (!GROUPED[mark].test(digits) || (exponent && digits.includes(mark === '.' ? ',' : '.'))) continue;
    const [whole = '', fraction = '0'] = digits.split(mark);
    readings[mark] = Decimal.of(`${sign}0${whole.replace(/\D/g, '')}.${fraction}${exponent}`).toString();
  }
  return readings['.'] || readings[','] ? { readings, unit: `${prefix}${suffix}`.trim() } : undefined;
}

/** A cell's number for comparing, never for storing: `1,800` is read with whichever mark comes first. */
export function roughNumber(cell: Cell): number | undefined {
  if (typeof cell === 'number') return cell;
  if (typeof cell !== 'string') return cell instanceof FormattedNumber ? cell.value : undefined;
  if (ROUGHLY_PLAIN.test(cell)) return Number(cell);
  const spelled = /[\d０-９]/.test(cell) && !STARTS_LIKE_CODE.test(cell) ? spell(cell.trim()) : undefined;
  return spelled && UNIT.test(spelled.unit) ? Number(spelled.readings['.'] ?? spelled.readings[',']) : undefined;
}

export const looksLikeNumber = (cell: Cell): boolean => roughNumber(cell) !== undefined;

interface Doubt {
  line: number;
  cell: string;
  guesses: Set<DecimalMark>;
}

const only = (marks: Set<DecimalMark> | undefined): DecimalMark | undefined =>
  marks?.size === 1 ? [...marks][0] : undefined;

/**
 * Decides what `1,800` means from the numbers that can be read only one way: those of its column, else of the file.
 * It guesses while the file streams by, and says at the end whether a guess was wrong.
 */
export class DecimalMarks {
  /** For files from a program that always writes a decimal point. Evidence still comes first. */
  expectsPoint = false;
  private readonly inFile = new Set<DecimalMark>();
  private readonly inColumn = new Map<string, Set<DecimalMark>>();
  private readonly doubts = new Map<string, Doubt>();
  private readonly withWholeNumbers = new Set<string>();
  private readonly settled: Map<string, DecimalMark>;

  /** `chosen` is the option `decimal`, and `settled` what an earlier pass found. */
  constructor(
    private readonly chosen?: DecimalMark,
    settled: Record<string, DecimalMark> = {},
  ) {
    this.settled = new Map(Object.entries(settled));
  }

  /** Undefined when the number does not fit the `decimal` option. */
  choose({ readings }: SpelledNumber, cell: string, column: string, line: number): string | undefined {
    const { '.': withPoint, ',': withComma } = readings;
    if (withPoint === withComma) {
      this.withWholeNumbers.add(column);
      return withPoint;
    }
    if (this.chosen) return readings[this.chosen];
    if (withPoint === undefined || withComma === undefined) {
      const mark = withPoint === undefined ? ',' : '.';
      this.inFile.add(mark);
      this.inColumn.set(column, (this.inColumn.get(column) ?? new Set<DecimalMark>()).add(mark));
      return withPoint ?? withComma;
    }
    const guess = this.markOf(column, cell) ?? '.';
    const doubt = this.doubts.get(column) ?? { line, cell, guesses: new Set() };
    doubt.guesses.add(guess);
    this.doubts.set(column, doubt);
    return readings[guess];
  }

  /** The marks with which to read the file again, if a guess was wrong. Throws if the file never told. */
  review(): Record<string, DecimalMark> | undefined {
    const verdicts = [...this.doubts].map(([column, { line, cell, guesses }]) => {
      const mark = this.markOf(column, cell);
      if (mark) return { column, mark, wasRight: only(guesses) === mark };
      const message =
        `${quote(cell)} in the column ${quote(column)} could have a decimal mark or a thousands separator, and the ` +
        'file does not show which. Set the option decimal=point or decimal=comma.';
      throw new FileFault('ambiguous_number', message, line, column);
    });
    if (verdicts.every(({ wasRight }) => wasRight)) return undefined;
    return Object.fromEntries(verdicts.map(({ column, mark }) => [column, mark]));
  }

  /** The first number such as `1,200` in a column of whole numbers, which only the other columns could decide. */
  findGuessAmongWholeNumbers(column: string): { line: number; cell: string; value: string } | undefined {
    const doubt = this.doubts.get(column);
    if (!doubt || this.inColumn.has(column) || !this.withWholeNumbers.has(column)) return undefined;
    return { ...doubt, value: spell(doubt.cell.trim())!.readings[this.markOf(column, doubt.cell) ?? '.']! };
  }

  private markOf(column: string, cell: string): DecimalMark | undefined {
    const expected = this.expectsPoint && cell.includes('.') ? '.' : undefined;
    return this.settled.get(column) ?? only(this.inColumn.get(column) ?? this.inFile) ?? expected;
  }
}
