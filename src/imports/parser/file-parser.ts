import { LRUCache } from 'lru-cache';
import { copyLine } from './copy-format.js';
import type { Dialect } from './dialects/dialect.js';
import { PlainDialect } from './dialects/plain.js';
import { isShopify, ShopifyDialect } from './dialects/shopify.js';
import { isWooCommerce, WooCommerceDialect } from './dialects/woocommerce.js';
import { Layout } from './layout.js';
import { DecimalMarks } from './numbers.js';
import { openSource } from './open-source.js';
import { RowReader } from './row-reader.js';
import { isBlank } from './table.js';
import {
  addNote,
  type Draft,
  FileFault,
  MAX_COLUMNS,
  MAX_ROWS,
  type ParseOptions,
  type ParseSummary,
  type SourceRow,
  tooManyRows,
} from './types.js';

const TOO_MANY_CELLS = 'The row has more cells than the header. A value that holds the separator needs quotes.';

/** The means to read the rows under one header. A JSON file has one for each set of keys. */
interface Section {
  header: string[];
  reader: RowReader;
  dialect: Dialect;
}

/** Turns a file into rows for the staging table, and keeps a summary of what it met. */
export class FileParser {
  readonly summary: ParseSummary = {
    rows: 0,
    headers: [],
    columns: {},
    ignoredColumns: [],
    warnings: { listed: [], count: 0 },
    errors: { listed: [], count: 0 },
  };
  private readonly marks: DecimalMarks;
  private readonly sections = new LRUCache<string, Section>({ max: 200 });
  private readonly isUsedByHeader = new Map<string, boolean>();
  private section?: Section;
  private isJson = false;

  constructor(
    private readonly file: string,
    private readonly options: ParseOptions,
  ) {
    this.marks = new DecimalMarks(options);
  }

  /** Yields text for COPY. A fault of the whole file ends it early, and stands in the summary. */
  async *parse(): AsyncGenerator<string> {
    const { summary } = this;
    try {
      const source = await openSource(this.file, this.options, (message) => this.warn(null, message));
      this.isJson = this.marks.expectsPoint = source.isJson;
      for await (const rows of source.batches)
        yield rows
          .flatMap((row) => this.read(row))
          .map(copyLine)
          .join('');
      yield (this.section?.dialect.finish?.() ?? []).map(copyLine).join('');

      if (!this.section && !this.isJson) throw new FileFault('empty_file', 'The file is empty.');
      if (this.section && this.isJson) new Layout([...this.isUsedByHeader.keys()], this.options.map).assertUsable(1);
      summary.marksByColumn = this.marks.review();
    } catch (error) {
      if (!(error instanceof FileFault)) throw error;
      summary.fatal = { code: error.code, line: error.line, column: error.column, message: error.message };
    }
    summary.headers = [...this.isUsedByHeader.keys()];
    summary.ignoredColumns = summary.headers.filter((header) => !this.isUsedByHeader.get(header));
  }

  private read(row: SourceRow): Draft[] {
    const { line, header, cells, fault } = row;
    if (cells.length === 0 && !fault) return this.enter(row);
    if (++this.summary.rows > MAX_ROWS) throw tooManyRows();
    const message = fault ?? (cells.slice(header.length).every(isBlank) ? undefined : TOO_MANY_CELLS);
    if (message) {
      addNote(this.summary.errors, { line, column: null, message });
      return [];
    }
    const waiting = this.enter(row);
    const { reader, dialect } = this.section!;
    reader.start(row);
    const decoration = reader.findDecoration();
    if (decoration) {
      this.warn(line, `The row looks like ${decoration}, and was skipped.`);
      return waiting;
    }
    const drafts = dialect.read(line);
    return waiting.length > 0 ? [...waiting, ...drafts] : drafts;
  }

  /** Changes to the row's header, and returns the products that were waiting under the one before. */
  private enter({ header, line }: SourceRow): Draft[] {
    if (this.section?.header === header) return [];
    const waiting = this.section?.dialect.finish?.() ?? [];
    const key = header.join('\n');
    this.section = { ...(this.sections.get(key) ?? this.createSection(header, line)), header };
    this.sections.set(key, this.section);
    return waiting;
  }

  private createSection(header: string[], line: number): Section {
    const layout = new Layout(header, this.options.map);
    const reader = new RowReader(layout, this.isJson, this.marks, this.summary);
    const Kind = isShopify(layout) ? ShopifyDialect : isWooCommerce(layout) ? WooCommerceDialect : PlainDialect;
    const dialect = new Kind(reader);

    const inFileOrder = [...layout.fields].sort(([, a], [, b]) => a - b);
    for (const [field, index] of inFileOrder) this.summary.columns[field] ??= header[index];
    const used = new Set([...layout.fields.values(), ...layout.alsoUsed]);
    header.forEach((name, index) => {
      if (name) this.isUsedByHeader.set(name, used.has(index) || (this.isUsedByHeader.get(name) ?? false));
    });
    if (this.isUsedByHeader.size > MAX_COLUMNS) {
      throw new FileFault('too_many_columns', `A file may have ${MAX_COLUMNS} columns.`, line);
    }
    if (!this.isJson) layout.assertUsable(line);
    for (const doubt of layout.doubts) this.warn(line, doubt);
    return { header, reader, dialect };
  }

  private warn(line: number | null, message: string): void {
    addNote(this.summary.warnings, { line, column: null, message });
  }
}
