import { Failure } from '../platform/failures.js';
import type { ImportReportDto } from './import.dto.js';
import { mappingAdvice } from './parser/layout.js';
import { MAX_NOTES, type Note, type ParseSummary } from './parser/types.js';
import type { Finding } from './staging.sql.js';

export interface PlanCounts {
  created: number;
  updated: number;
  unchanged: number;
}

const byLine = (notes: Note[]): Note[] => notes.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));
const firstByLine = (notes: Note[]): Note[] => byLine(notes).slice(0, MAX_NOTES);

/** Gathers what the parser and the database found. */
export class ImportReport {
  counts: PlanCounts = { created: 0, updated: 0, unchanged: 0 };
  preview: object[] = [];
  /** A field that new records lacked because no column was found for it. */
  private unmapped?: string;

  constructor(private readonly summary: ParseSummary) {}

  get hasErrors(): boolean {
    return this.summary.errors.count > 0;
  }

  hasColumn(field: string): boolean {
    return this.summary.columns[field] !== undefined;
  }

  /** `describe` gives the field that a row's note is about, and the message. */
  add<Row>(
    kind: 'errors' | 'warnings' | 'skips',
    rows: Finding<Row>,
    describe: (row: Finding<Row>[0]) => [field: string, message: string],
  ): void {
    const notes = this.summary[kind];
    for (const row of rows) {
      const [field, message] = describe(row);
      notes.listed.push({ line: row.line, column: this.summary.columns[field] ?? null, message });
    }
    notes.count += rows[0]?.total ?? 0;
  }

  /** Notes that a new record lacked the field, so that the refusal can say how to map it. */
  noteLacking(field: string): void {
    if (!this.hasColumn(field)) this.unmapped ??= field;
  }

  toDto(): ImportReportDto {
    const { rows, columns, ignoredColumns, headers, warnings, skips, errors } = this.summary;
    const { created, updated, unchanged } = this.counts;
    return {
      rows,
      ...this.counts,
      skipped: rows - created - updated - unchanged,
      columns,
      ignoredColumns,
      headers,
      warnings: byLine([...firstByLine(warnings.listed), ...byLine(skips.listed)].slice(0, MAX_NOTES)),
      errors: firstByLine(errors.listed),
      warningCount: warnings.count + skips.count,
      errorCount: errors.count,
      preview: this.preview,
    };
  }

  /** The refusal of the whole import, with the report in it. */
  toFailure(): Failure {
    const { fatal, errors, headers } = this.summary;
    if (fatal) {
      const { code, ...note } = fatal;
      const where = note.line && code !== 'column_not_found' ? ` (Line ${note.line}.)` : '';
      return new Failure('unprocessable', code, note.message + where, {
        ...this.toDto(),
        errors: [note],
        errorCount: 1,
      });
    }
    const report = this.toDto();
    const detail = [
      `Nothing was stored, because of ${errors.count} ${errors.count === 1 ? 'error' : 'errors'}.`,
      `Line ${report.errors[0]?.line}: ${report.errors[0]?.message}`,
      this.unmapped ? mappingAdvice(headers, this.unmapped) : 'Correct the file, or set onError=skip.',
    ];
    return new Failure('unprocessable', 'invalid_rows', detail.join(' '), report);
  }
}
