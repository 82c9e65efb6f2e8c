import type { ImportReport } from './import-report.js';
import type { ImportQuery } from './import.dto.js';
import type { ParseOptions } from './parser/types.js';

/** The database's half of an import of one kind of record. The parser's half is its `RecordKind`. */
export interface ImportTarget {
  /** What the parser must know of the store. */
  describeStore?(query: ImportQuery): Promise<Partial<ParseOptions>>;
  /** Works out what the staged rows would do, and puts that in the report. Unless it is a dry run, it locks what would change. */
  plan(report: ImportReport, query: ImportQuery): Promise<void>;
  /** Carries the plan out. */
  apply(query: ImportQuery): Promise<void>;
}
