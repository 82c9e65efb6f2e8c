import { Decimal, MAX_DIGITS } from '../../platform/numbers/decimal.js';
import type { RawRow } from './table.js';
import { type Cell, FileFault, MAX_COLUMNS } from './types.js';
import type { Attributes, Workbook } from './workbook.js';

/** The built-in number formats that change what a number means. */
const BUILT_IN_FORMATS = new Map<number, string>([
  [9, '0%'],
  [10, '0%'],
  ...[14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47].map((id): [number, string] => [id, 'date']),
]);

export interface CellTables {
  strings: string[];
  /** The number format of each style. */
  formats: string[];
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

  const codes = new Map(BUILT_IN_FORMATS);
  const formats: string[] = [];
  let isInCellStyles = false;
  await workbook.read('xl/styles.xml', {
    open(name, { numFmtId, formatCode = '' }) {
      // Quoted text, colours and escaped characters are only decoration.
      if (name === 'numFmt')
        codes.set(Number(numFmtId), formatCode.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|General/gi, ''));
      if (name === 'xf' && isInCellStyles) formats.push(codes.get(Number(numFmtId)) ?? '');
      if (name === 'cellXfs') isInCellStyles = true;
    },
    close: (name) => (isInCellStyles &&= name !== 'cellXfs'),
  });
  return { strings, formats };
}

/** A number as the sheet shows it: to 15 digits, and as text where its format gives it another meaning. */
function numberCell(text: string, format: string): Cell {
  const value = Number(Number(text).toPrecision(MAX_DIGITS));
  if (!Number.isFinite(value)) return text;
  if (format.includes('%')) return `${Decimal.of(value).times(Decimal.of(100)).toString()}%`;
  if (/^00+$/.test(format) && Number.isInteger(value) && value >= 0) return `${value}`.padStart(format.length, '0');
  // Such as a price of 1.5 that the spreadsheet took for the 1st of May.
  return /[dmyh]/i.test(format) ? new Date(Date.UTC(1899, 11, 30 + value)) : value;
}

function columnOf(reference: string): number {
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
    return cell.t && cell.t !== 'n' ? stored : numberCell(stored, tables.formats[Number(cell.s ?? 0)] ?? '');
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
