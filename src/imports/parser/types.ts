/** The product fields that a file can set, in the order of the staging table's columns. */
export const IMPORT_FIELDS = [
  'sku',
  'name',
  'description',
  'category',
  'barcode',
  'price',
  'salePrice',
  'cost',
  'taxRate',
  'weightGrams',
  'group',
  'options',
  'reorderLevel',
  'trackInventory',
  'isActive',
  'images',
  'quantityInStock',
] as const;

export type ImportField = (typeof IMPORT_FIELDS)[number];
export type DecimalMark = '.' | ',';

export const MAX_ROWS = 2_000_000;
export const MAX_COLUMNS = 1_000;
export const MAX_ROW_CHARACTERS = 1_000_000;
export const MAX_NOTES = 1_000;

export interface ParseOptions {
  /** The column for a field. An empty name leaves the field out. */
  map: Partial<Record<ImportField, string>>;
  encoding?: string;
  decimal?: DecimalMark;
  sheet?: string;
  /** What a first pass found for the columns in which it had guessed wrong. */
  marksByColumn?: Record<string, DecimalMark>;
}

/** Text from CSV. From a workbook also a number or boolean, and from JSON anything. */
export type Cell = unknown;

export interface SourceRow {
  line: number;
  /** The same array for all rows under one header. */
  header: string[];
  cells: Cell[];
  /** Why the row could not be read. */
  fault?: string;
}

export interface Source {
  /** JSON's text is taken as it is. A spreadsheet's is trimmed, and loses a leading apostrophe. */
  isJson: boolean;
  batches: AsyncIterable<SourceRow[]>;
}

/** A product as one row states it, in PostgreSQL's text forms. Undefined leaves a field alone; null clears it. */
export type Values = Partial<Record<ImportField, string | null>>;

export interface Draft {
  line: number;
  values: Values;
  /** The SKU to use instead if an earlier, different row has the same one. */
  spareSku?: string;
  /** The name for a new product, when the file has no column for it. */
  spareName?: string;
}

export interface Note {
  line: number | null;
  column: string | null;
  message: string;
}

/** The first notes, and how many there were. */
export interface Notes {
  listed: Note[];
  count: number;
}

export function addNote(notes: Notes, note: Note): void {
  if (notes.count++ < MAX_NOTES) notes.listed.push(note);
}

export interface ParseSummary {
  rows: number;
  headers: string[];
  columns: Partial<Record<ImportField, string>>;
  ignoredColumns: string[];
  warnings: Notes;
  errors: Notes;
  /** Set when the file as a whole cannot be used. */
  fatal?: Note & { code: string };
  /** Set when the file must be read again with these marks. */
  marksByColumn?: Record<string, DecimalMark>;
}

/** A fault of the whole file, which `onError=skip` cannot pass over. */
export class FileFault extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly line: number | null = null,
    readonly column: string | null = null,
  ) {
    super(message);
  }
}

/** Shortens a cell or header for a message. */
export function quote(value: unknown): string {
  const text = typeof value === 'string' ? value : typeof value === 'number' ? `${value}` : JSON.stringify(value);
  return `"${(text.length > 60 ? `${text.slice(0, 60)}…` : text).toWellFormed()}"`;
}

export const tooManyRows = (): FileFault =>
  new FileFault('too_many_rows', `A file may have ${MAX_ROWS.toLocaleString('en')} rows. Split it.`);
