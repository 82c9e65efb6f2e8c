import type { CellRule } from './cells.js';
import type { Layout } from './layout.js';
import type { RowReader } from './row-reader.js';
import type { Draft, ParseOptions } from './types.js';
import type { Vocabulary } from './vocabulary.js';

/** Makes records of the rows under one header. */
export interface RecordReader {
  /** Reads the row that its `RowReader` has in hand, and returns the records that are complete with it. */
  read(): Draft[];
  /** The records that were still waiting for further rows. */
  finish?(): Draft[];
  /** Called after the last row. What it returns has the file read again, and comes back in the options' hindsight. */
  review?(): unknown;
}

/** What the parser must know to read products, customers or suppliers. */
export interface RecordKind<Field extends string = string> {
  /** The fields that a column can be mapped to, and how their cells are read. */
  cells: Record<Field, CellRule>;
  vocabulary: Vocabulary<Field>;
  /** The staging table's columns and their types: the fields, and whatever else steers the database. */
  staged: Record<string, string>;
  /** The fields that tell which record a row is. */
  identity: Field[];
  /** Whether its lists have section titles and totals. A supplier's row may hold nothing but the name Total. */
  hasFigures?: boolean;
  /** A field without which the rows under this header are of no use. */
  findMissingField(layout: Layout<Field>): Field | undefined;
  /** Gives a field that has no column one that can stand in for it. */
  substitute?(layout: Layout<Field>): void;
  createReader(reader: RowReader<Field>, options: ParseOptions): RecordReader;
}
