export type DecimalMark = '.' | ',';

export const MAX_ROWS = 2_000_000;
export const MAX_COLUMNS = 1_000;
export const MAX_ROW_CHARACTERS = 1_000_000;
export const MAX_NOTES = 1_000;

/** What a first pass learnt too late, and so a reason to read the file again. */
export interface Hindsight {
  /** For the columns in which it had guessed wrong. */
  marksByColumn?: Record<string, DecimalMark>;
  /** What `RecordReader.review` returned. */
  records?: unknown;
}

export interface ParseOptions {
  /** The column for a field. An empty name leaves the field out. */
  map: Record<string, string | undefined>;
  encoding?: string;
  decimal?: DecimalMark;
  sheet?: string;
  round?: boolean;
  /** For addresses that name none. */
  country?: string;
  /** The store's locations, and the one that takes the stock of all others that a file names. */
  locations?: { all: { id: number; name: string }[]; fallbackId: number };
  /** How far the clocks of the store's time zone are ahead of UTC. */
  zoneOffsetMs?: number;
  hindsight?: Hindsight;
}

/** Text from CSV. From a workbook also a number, `FormattedNumber`, date or boolean, and from JSON anything. */
export type Cell = unknown;

export const isBlank = (cell: Cell): boolean =>
  cell === undefined || cell === null || (typeof cell === 'string' && cell.trim() === '');

export interface RawRow {
  line: number;
  cells: Cell[];
  /** The columns in which the row only repeats a cell that is merged with one above. */
  repeated?: number[];
}

export interface SourceRow extends RawRow {
  /** The same array for all rows under one header. */
  header: string[];
  /** On the header's own row, which has no cells: the first rows below it. */
  sample?: Cell[][];
  /** Why the row could not be read. */
  fault?: string;
}

export interface Source {
  /** JSON's text is taken as it is. A spreadsheet's is trimmed, and loses a leading apostrophe. */
  isJson: boolean;
  batches: AsyncIterable<SourceRow[]>;
}

/** Values in PostgreSQL's text forms. Undefined leaves a field alone; null clears it. */
export type Values<Name extends string = string> = Partial<Record<Name, string | null>>;

/** A row of the staging table. */
export interface Draft {
  line: number;
  values: Values;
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
  columns: Record<string, string>;
  ignoredColumns: string[];
  warnings: Notes;
  /** Why rows are no records. They are kept apart, so that their number cannot crowd out the warnings. */
  skips: Notes;
  errors: Notes;
  /** Set when the file as a whole cannot be used. */
  fatal?: Note & { code: string };
  hindsight?: Hindsight;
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
