import type { FieldSet } from './layout.js';
import type { RowReader } from './row-reader.js';
import type { Draft, ParseOptions } from './types.js';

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
export interface RecordKind<Field extends string = string> extends FieldSet<Field> {
  /** The staging table's columns and their types: the fields, and whatever else steers the database. */
  staged: Record<string, string>;
  createReader(reader: RowReader<Field>, options: ParseOptions): RecordReader;
}
