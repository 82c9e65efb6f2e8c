import { hasGuardApostrophe } from '../../platform/export/spreadsheet-text.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { type CellContext, CellFault, shownText } from './cells.js';
import { FormattedNumber } from './formatted-number.js';
import type { Layout } from './layout.js';
import { type DecimalMarks, spell } from './numbers.js';
import { addNote, type Cell, type ParseSummary, quote, type RawRow, type Values } from './types.js';

const NO_VALUE = /^(?:[-–—]|n\/a)$/i;
const MAX_FILE_WARNINGS = 200;

/** What the readers of all headers in a file share. */
export interface FileContext {
  isJson: boolean;
  rounds: boolean;
  marks: DecimalMarks;
  summary: ParseSummary;
  /** The warnings that were given by `warnOnce`. */
  warned: Set<string>;
}

/** Reads the cells of the rows under one header, and notes what is wrong with them. */
export class RowReader<Field extends string = string> implements CellContext {
  readonly rounds: boolean;
  column = '';
  mayBeMangled = false;
  gramsPerUnit?: string;
  ratesArePercentages?: boolean;
  /** Whether the row in hand has had an error. */
  hasFailed = false;
  /** The row in hand. Until the first, it is the header's. */
  row: RawRow;
  private cell: Cell;

  constructor(
    readonly layout: Layout<Field>,
    readonly file: FileContext,
    readonly headerLine: number,
  ) {
    this.rounds = file.rounds;
    this.row = { line: headerLine, cells: [] };
  }

  start(row: RawRow): void {
    this.row = row;
    this.hasFailed = false;
  }

  /** All the fields that the layout maps. */
  values(): Values<Field> {
    const values: Values<Field> = {};
    for (const [field, index] of this.layout.fields) values[field] = this.read(field, index);
    return values;
  }

  /** Reads a column by the rules of `field`. */
  read(field: Field, index: number): string | null | undefined {
    const rule = this.layout.kind.cells[field];
    let cell = this.row.cells[index];
    this.mayBeMangled = !this.file.isJson;
    if (typeof cell === 'string' && !this.file.isJson) {
      const hasApostrophe = rule.isCode ? cell.startsWith("'") : hasGuardApostrophe(cell);
      const trimmed = cell.trim();
      const asFormula = /^="([^"]*)"$/.exec(trimmed)?.[1];
      cell = hasApostrophe ? cell.slice(1) : trimmed === '' || trimmed === 'NULL' ? null : (asFormula ?? trimmed);
      this.mayBeMangled = !hasApostrophe;
    }
    if (rule.allowsDash && typeof cell === 'string' && NO_VALUE.test(cell)) {
      return void this.warnOnce(`${quote(cell)} was taken to mean that there is no value.`, index);
    }
    const isEmpty = cell === null || cell === undefined || (cell === '' && !rule.allowsEmptyText);
    return isEmpty ? rule.whenEmpty : this.convert(field, cell, index);
  }

  /** Checks a value that was put together from the cells, as if it stood in the column at `index`. */
  convert(field: Field, cell: Cell, index: number | undefined): string | undefined {
    this.column = this.layout.header[index ?? -1] ?? field;
    this.cell = cell;
    if (cell instanceof Error) return this.fail(`The cell holds ${cell.message} instead of a value.`);
    if (cell instanceof Date) return this.fail('The cell is formatted as a date.');
    try {
      return this.layout.kind.cells[field].read(cell, this);
    } catch (error) {
      if (!(error instanceof CellFault)) throw error;
      return this.fail(`${quote(cell)} ${error.message}.`);
    }
  }

  /** A cell as trimmed text, for columns that steer rather than hold a field. */
  text(index: number | undefined): string {
    return index === undefined || index < 0 ? '' : shownText(this.row.cells[index]).trim();
  }

  number(given: Cell): { value: string; unit: string } {
    const cell = given instanceof FormattedNumber ? given.value : given;
    if (Number.isFinite(cell)) return { value: Decimal.of(cell as number).toString(), unit: '' };
    const spelled = typeof cell === 'string' && spell(cell.trim());
    if (!spelled) throw new CellFault(typeof cell === 'number' ? 'has too many digits' : 'is not a number');
    const value = this.file.marks.choose(spelled, cell, this.column, this.row.line);
    if (value === undefined) throw new CellFault('does not fit the decimal mark that was chosen');
    return { value, unit: spelled.unit };
  }

  fail(message: string, column: string | null = this.column): undefined {
    this.hasFailed = true;
    addNote(this.file.summary.errors, { line: this.row.line, column, message });
    return undefined;
  }

  /** Says why the row is no record. `reason` follows "The row". */
  skip(reason: string): [] {
    const message = `The row ${reason}, and was skipped.`;
    addNote(this.file.summary.skips, { line: this.row.line, column: null, message });
    return [];
  }

  /** Warns of the cell that is being converted. */
  warn(message: string): void {
    const note = { line: this.row.line, column: this.column, message: `${quote(this.cell)} ${message}.` };
    addNote(this.file.summary.warnings, note);
  }

  warnAt(index: number | undefined, message: string, line = this.row.line): void {
    addNote(this.file.summary.warnings, { line, column: this.layout.header[index ?? -1] ?? null, message });
  }

  /** For what holds of the whole file. It is listed however many warnings about single rows came before. */
  warnOnce(message: string, index?: number, line = this.row.line): void {
    const { warned, summary } = this.file;
    if (warned.has(message) || warned.size >= MAX_FILE_WARNINGS) return;
    warned.add(message);
    const column = index === undefined ? this.column : (this.layout.header[index] ?? null);
    summary.warnings.listed.push({ line, column, message });
    summary.warnings.count++;
  }
}
