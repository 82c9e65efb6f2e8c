import { hasGuardApostrophe } from '../../platform/export/spreadsheet-text.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { CELL_READERS, type CellContext, CellFault, gramsIn } from './cell-values.js';
import type { Layout } from './layout.js';
import { type DecimalMarks, spell } from './numbers.js';
import { isBlank } from './table.js';
import {
  addNote,
  type Cell,
  type ImportField,
  type ParseSummary,
  quote,
  type SourceRow,
  type Values,
} from './types.js';

/** What an empty cell sets. It leaves the other fields alone, as they cannot be empty. */
export const WHEN_EMPTY: Values = {
  description: null,
  category: null,
  barcode: null,
  salePrice: null,
  cost: null,
  weightGrams: null,
  group: null,
  options: '{}',
  images: '[]',
};

/** Those that can hold an empty text, as distinct from none. */
const TEXT_FIELDS = new Set<ImportField>(['description', 'category', 'barcode', 'group']);
const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt(?:summe)?|insgesamt|totale|totaux|total général):?$/i;
const OPTIONAL_NUMBERS = new Set<ImportField>(['salePrice', 'cost', 'weightGrams', 'reorderLevel', 'quantityInStock']);
const NO_VALUE = /^(?:[-–—]|n\/a)$/i;
const CODE_FIELDS = new Set<ImportField>(['sku', 'barcode']);

/** Reads the cells of the rows under one header, and notes what is wrong with them. */
export class RowReader implements CellContext {
  column = '';
  mayBeMangled = false;
  gramsPerUnit?: string;
  ratesArePercentages?: boolean;
  /** Whether the row in hand has had an error. */
  hasFailed = false;
  private row!: SourceRow;
  private cell: Cell;

  constructor(
    readonly layout: Layout,
    readonly isJson: boolean,
    readonly marks: DecimalMarks,
    private readonly summary: ParseSummary,
  ) {
    this.gramsPerUnit = gramsIn(layout.header[layout.fields.get('weightGrams') ?? -1] ?? '');
    if (layout.isMappedByHand('weightGrams')) this.gramsPerUnit ??= '1';
  }

  start(row: SourceRow): void {
    this.row = row;
    this.hasFailed = false;
  }

  /** What the row is, if it is there for the eye and states no product. */
  findDecoration(): string | undefined {
    const { fields, header } = this.layout;
    const isEmptyAt = (index: number): boolean => isBlank(this.row.cells[index]);
    if (this.isJson) return undefined;
    if (header.every((name, index) => this.text(index) === name)) return 'a repeated header';
    if (header.length >= 4 && fields.has('name') && header.every((_name, index) => index === 0 || isEmptyAt(index)))
      return 'a section title';
    // A second text beside "Total" makes it a product of that name.
    const first = header.findIndex((_name, index) => !isEmptyAt(index));
    const isAlone = [fields.get('sku'), fields.get('name')].every(
      (index = first) => index === first || isEmptyAt(index),
    );
    return isAlone && TOTAL.test(this.text(first)) ? 'a row of totals' : undefined;
  }

  /** All the fields that the layout maps. */
  values(): Values {
    const values: Values = {};
    for (const [field, index] of this.layout.fields) values[field] = this.read(field, index);
    return values;
  }

  /** Reads a column by the rules of `field`. */
  read(field: ImportField, index: number): string | null | undefined {
    let cell = this.row.cells[index];
    this.mayBeMangled = !this.isJson;
    if (typeof cell === 'string' && !this.isJson) {
      const hasApostrophe = CODE_FIELDS.has(field) ? cell.startsWith("'") : hasGuardApostrophe(cell);
      const trimmed = cell.trim();
      const asFormula = /^="([^"]*)"$/.exec(trimmed)?.[1];
      cell = hasApostrophe ? cell.slice(1) : trimmed === '' || trimmed === 'NULL' ? null : (asFormula ?? trimmed);
      this.mayBeMangled = !hasApostrophe;
    }
    if (OPTIONAL_NUMBERS.has(field) && typeof cell === 'string' && NO_VALUE.test(cell)) {
      this.column = this.layout.header[index] ?? field;
      return void this.warnOnce(`${quote(cell)} was taken to mean that there is no value.`);
    }
    const isEmpty = cell === null || cell === undefined || (cell === '' && !TEXT_FIELDS.has(field));
    return isEmpty ? WHEN_EMPTY[field] : this.convert(field, cell, index);
  }

  /** Checks a value that was put together from the cells, as if it stood in the column at `index`. */
  convert(field: ImportField, cell: Cell, index: number): string | undefined {
    this.column = this.layout.header[index] ?? field;
    this.cell = cell;
    if (cell instanceof Error) return this.fail(`The cell holds ${cell.message} instead of a value.`);
    if (cell instanceof Date) return this.fail('The cell is formatted as a date.');
    try {
      return CELL_READERS[field](cell, this);
    } catch (error) {
      if (!(error instanceof CellFault)) throw error;
      return this.fail(`${quote(cell)} ${error.message}.`);
    }
  }

  /** A cell as trimmed text, for columns that steer rather than hold a field. */
  text(index: number): string {
    const cell = this.row.cells[index];
    return isBlank(cell) || typeof cell === 'object' ? '' : `${cell as string}`.trim();
  }

  number(cell: Cell): { value: string; unit: string } {
    if (Number.isFinite(cell)) return { value: Decimal.of(cell as number).toString(), unit: '' };
    const spelled = typeof cell === 'string' && spell(cell.trim());
    if (!spelled) throw new CellFault(typeof cell === 'number' ? 'has too many digits' : 'is not a number');
    const value = this.marks.choose(spelled, cell, this.column, this.row.line);
    if (value === undefined) throw new CellFault('does not fit the option decimal');
    return { value, unit: spelled.unit };
  }

  fail(message: string, column: string | null = this.column): undefined {
    this.hasFailed = true;
    addNote(this.summary.errors, { line: this.row.line, column, message });
    return undefined;
  }

  warn(message: string): void {
    addNote(this.summary.warnings, {
      line: this.row.line,
      column: this.column,
      message: `${quote(this.cell)} ${message}.`,
    });
  }

  warnAt(index: number | undefined, message: string): void {
    addNote(this.summary.warnings, { line: this.row.line, column: this.layout.header[index ?? -1] ?? null, message });
  }

  warnOnce(message: string): void {
    if (this.summary.warnings.listed.some((note) => note.message === message)) return;
    addNote(this.summary.warnings, { line: this.row.line, column: this.column, message });
  }
}
