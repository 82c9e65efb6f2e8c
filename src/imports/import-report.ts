import { Failure } from '../platform/failures.js';
import type { ImportReportDto } from './import.dto.js';
import { mappingAdvice } from './parser/layout.js';
import { type ImportField, MAX_NOTES, type Note, type Notes, type ParseSummary, quote } from './parser/types.js';
import type { Finding, PlanCounts, RowFault } from './staging.repository.js';

const firstByLine = ({ listed }: Notes): Note[] =>
  listed.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0)).slice(0, MAX_NOTES);

/** Puts into words what the parser and the database found. */
export class ImportReport {
  counts: PlanCounts = { created: 0, updated: 0, unchanged: 0 };
  /** A field that new products lacked because no column was found for it. */
  private unmapped?: ImportField;

  constructor(private readonly summary: ParseSummary) {}

  get hasErrors(): boolean {
    return this.summary.errors.count > 0;
  }

  addRenamed(rows: Finding<{ firstLine: number; newSku: string }>): void {
    this.add(this.summary.warnings, rows, ({ sku, firstLine, newSku }) => [
      'sku',
      `Line ${firstLine} has the SKU ${quote(sku)} too, so this variant got the SKU ${quote(newSku)}.`,
    ]);
  }

  addRepeated(rows: Finding<{ firstLine: number }>): void {
    this.add(this.summary.errors, rows, ({ sku, firstLine, line }) => [
      'sku',
      `Lines ${firstLine} and ${line} have the same SKU, ${quote(sku)}.`,
    ]);
  }

  addFaults(rows: Finding<RowFault>): void {
    this.add(this.summary.errors, rows, ({ fault, sku, change, available }) => {
      if (fault === 'product_in_use')
        return ['trackInventory', `${quote(sku)} cannot change it while on an open order.`];
      if (fault === 'insufficient_stock') {
        const [taken, free] = [change.negated().toString(), available.toString()];
        return ['quantityInStock', `This takes ${taken} of ${quote(sku)} from a location with ${free} unreserved.`];
      }
      const field = fault === 'no_name' ? 'name' : 'price';
      if (!this.summary.columns[field]) this.unmapped ??= field;
      return [field, `No product has the SKU ${quote(sku)}, and a new one needs a ${field}.`];
    });
  }

  toDto(): ImportReportDto {
    const { rows, columns, ignoredColumns, warnings, errors } = this.summary;
    const { created, updated, unchanged } = this.counts;
    return {
      rows,
      ...this.counts,
      skipped: rows - created - updated - unchanged,
      columns,
      ignoredColumns,
      warnings: firstByLine(warnings),
      errors: firstByLine(errors),
      warningCount: warnings.count,
      errorCount: errors.count,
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

  private add<Row>(notes: Notes, rows: Finding<Row>, describe: (row: Finding<Row>[0]) => [ImportField, string]): void {
    for (const row of rows) {
      const [field, message] = describe(row);
      notes.listed.push({ line: row.line, column: this.summary.columns[field] ?? null, message });
    }
    notes.count += rows[0]?.total ?? 0;
  }
}
