import { Decimal, MAX_DIGITS } from '../../platform/numbers/decimal.js';
import { fromSerialDays } from './dates.js';
import { FormattedNumber } from './formatted-number.js';
import { type Cell, FileFault, MAX_COLUMNS, type RawRow } from './types.js';
import type { Attributes, Workbook } from './workbook.js';
import { type NumberFormat, readFormats } from './xlsx-formats.js';

/** Workbooks from old Macs count their days from 1904. */
const DAYS_1900_TO_1904 = 1462;

export interface CellTables {
  strings: string[];
  /** The number format of each style. */
  formats: NumberFormat[];
  firstDay: number;
}

/** Gathers the text runs of a string, without the phonetic guides that Japanese sheets add. */
class RichText {
  private text = '';
  private isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isPhonetic = false;
    if (name === 't' && !this.isPhonetic) this.text += text;
  }

  take(): string {
    const text = this.text.replace(/_x([\dA-F]{4})_/gi, (_all, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    this.text = '';
    // A copy, since a slice would keep its whole chunk of XML alive.
    return Buffer.from(text).toString();
  }
}

export async function readCellTables(workbook: Workbook): Promise<CellTables> {
  const strings: string[] = [];
  const rich = new RichText();
  await workbook.read('xl/sharedStrings.xml', {
    open: (name) => rich.open(name),
    close: (name, text) => (name === 'si' ? strings.push(rich.take()) : rich.close(name, text)),
  });

  let firstDay = 0;
  await workbook.read('xl/workbook.xml', {
    open(name, { date1904 }) {
      if (name === 'workbookPr' && (date1904 === '1' || date1904 === 'true')) firstDay = DAYS_1900_TO_1904;
    },
  });
  return { strings, formats: await readFormats(workbook), firstDay };
}

/** A number as the sheet shows it: to 15 digits, and with the meaning that its format gives it. */
function numberCell(text: string, style: number, isComputed: boolean, { formats, firstDay }: CellTables): Cell {
  const value = Number(Number(text).toPrecision(MAX_DIGITS));
  if (!Number.isFinite(value)) return text;
  const { kind = 'general', code = '' } = formats[style] ?? {};
  if (kind === 'percent') return `${Decimal.of(value).times(Decimal.of(100)).toString()}%`;
  // Also a price of 1.5 that the spreadsheet took for the 1st of May.
  if (kind === 'date') return fromSerialDays(value + firstDay);
  return kind === 'general' ? value : new FormattedNumber(value, code, isComputed);
}

export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return column - 1;
}

export async function* readSheet(workbook: Workbook, part: string, tables: CellTables): AsyncGenerator<RawRow[]> {
  const rows: RawRow[] = [];
  const rich = new RichText();
  let row: RawRow = { line: 0, cells: [] };
  let cell: Attributes = {};
  let column = -1;
  let hasFormula = false;
  let stored: string | undefined;

  function cellValue(): Cell {
    if (cell.t === 'inlineStr') return rich.take();
    if (!stored) return hasFormula && cell.t !== 'str' ? new Error('a formula without a saved result') : undefined;
    if (cell.t === 's') return tables.strings[Number(stored)];
    if (cell.t === 'b') return stored === '1';
    if (cell.t === 'e') return new Error(stored);
    if (cell.t === 'd') return new Date(/T[\d:.]+$/.test(stored) ? `${stored}Z` : stored);
    return cell.t && cell.t !== 'n' ? stored : numberCell(stored, Number(cell.s ?? 0), hasFormula, tables);
  }

  const steps = workbook.stream(part, {
    open(name, attributes) {
      if (name === 'row') [row, column] = [{ line: Math.abs(Number(attributes.r) | 0) || row.line + 1, cells: [] }, -1];
      if (name === 'f') hasFormula = true;
      if (name !== 'c') return rich.open(name);
      [cell, stored, hasFormula] = [attributes, undefined, false];
      column = attributes.r ? columnOf(attributes.r) : column + 1;
    },
    close(name, text) {
      if (name === 'v') stored = text;
      if (name === 'row') rows.push(row);
      if (name !== 'c') return rich.close(name, text);
      const value = cellValue();
      if (value === undefined) return;
      if (column >= MAX_COLUMNS)
        throw new FileFault('too_many_columns', `A row may have ${MAX_COLUMNS} columns.`, row.line);
      row.cells[column] = value;
    },
  });
  try {
    while (!(await steps.next()).done) yield rows.splice(0);
  } finally {
    await steps.return(undefined);
  }
}
