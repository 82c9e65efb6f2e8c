import { LRUCache } from 'lru-cache';
import { copyLine } from './copy-format.js';
import { Decoration } from './decoration.js';
import { Layout } from './layout.js';
import { DecimalMarks } from './numbers.js';
import { openSource } from './open-source.js';
import type { RecordKind, RecordReader } from './record-kind.js';
import { type FileContext, RowReader } from './row-reader.js';
import {
  addNote,
  type Cell,
  type Draft,
  FileFault,
  isBlank,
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
  records: RecordReader;
  decoration?: Decoration;
}

/** Turns a file into rows for the staging table, and keeps a summary of what it met. */
export class FileParser {
  readonly summary: ParseSummary = {
    rows: 0,
    headers: [],
    columns: {},
    ignoredColumns: [],
    warnings: { listed: [], count: 0 },
    skips: { listed: [], count: 0 },
    errors: { listed: [], count: 0 },
  };
  private readonly context: FileContext;
  private readonly sections = new LRUCache<string, Section>({ max: 200 });
  private readonly isUsedByHeader = new Map<string, boolean>();
  private section?: Section;

  constructor(
    private readonly file: string,
    private readonly kind: RecordKind,
    private readonly options: ParseOptions,
  ) {
    const marks = new DecimalMarks(options.decimal, options.hindsight?.marksByColumn);
    this.context = { isJson: false, rounds: options.round ?? false, marks, summary: this.summary, warned: new Set() };
  }

  /** Yields text for COPY. A fault of the whole file ends it early, and stands in the summary. */
  async *parse(): AsyncGenerator<string> {
    const { summary, context } = this;
    const columns = Object.keys(this.kind.staged);
    const toCopyText = (drafts: Draft[]): string => drafts.map((draft) => copyLine(draft, columns)).join('');
    try {
      const warn = (message: string): void => this.warn(null, message);
      const source = await openSource(this.file, this.options, (header) => this.layoutOf(header), warn);
      context.isJson = context.marks.expectsPoint = source.isJson;
      for await (const rows of source.batches) yield toCopyText(rows.flatMap((row) => this.read(row)));
      yield toCopyText(this.section?.records.finish?.() ?? []);
      this.review();
    } catch (error) {
      if (!(error instanceof FileFault)) throw error;
      summary.fatal = { code: error.code, line: error.line, column: error.column, message: error.message };
    }
    summary.headers = [...this.isUsedByHeader.keys()];
    summary.ignoredColumns = summary.headers.filter((header) => !this.isUsedByHeader.get(header));
  }

  private read(row: SourceRow): Draft[] {
    const { line, header, cells, fault } = row;
    if (row.sample) return this.enter(row);
    if (++this.summary.rows > MAX_ROWS) throw tooManyRows();
    const message = fault ?? (cells.slice(header.length).every(isBlank) ? undefined : TOO_MANY_CELLS);
    if (message) {
      addNote(this.summary.errors, { line, column: null, message });
      return [];
    }
    const waiting = this.enter(row);
    const { reader, records, decoration } = this.section!;
    reader.start(row);
    const found = decoration?.find();
    const drafts = found ? reader.skip(`looks like ${found}`) : records.read();
    return waiting.length > 0 ? [...waiting, ...drafts] : drafts;
  }

  /** Changes to the row's header, and returns the records that were waiting under the one before. */
  private enter(row: SourceRow): Draft[] {
    const { header } = row;
    if (this.section?.header === header) return [];
    const waiting = this.section?.records.finish?.() ?? [];
    const key = header.join('\n');
    this.section = { ...(this.sections.get(key) ?? this.createSection(row)), header };
    this.sections.set(key, this.section);
    return waiting;
  }

  private createSection({ header, line, cells, sample = [cells] }: SourceRow): Section {
    const layout = this.layoutOf(header, sample);
    const reader = new RowReader(layout, this.context, line);
    const records = this.kind.createReader(reader, this.options);

    const inFileOrder = [...new Map([...layout.sources, ...layout.fields])].sort(([, a], [, b]) => a - b);
    for (const [field, index] of inFileOrder) this.summary.columns[field] ??= header[index]!;
    header.forEach((name, index) => {
      if (name) this.isUsedByHeader.set(name, layout.isUsed(index) || (this.isUsedByHeader.get(name) ?? false));
    });
    if (this.isUsedByHeader.size > MAX_COLUMNS) {
      throw new FileFault('too_many_columns', `A file may have ${MAX_COLUMNS} columns.`, line);
    }
    for (const doubt of layout.doubts) reader.warnOnce(doubt, -1);
    if (this.context.isJson) return { header, reader, records };
    layout.assertUsable(line);
    return { header, reader, records, decoration: new Decoration(reader) };
  }

  private review(): void {
    const { isJson, marks } = this.context;
    if (!this.section && !isJson) throw new FileFault('empty_file', 'The file is empty.');
    if (this.section && isJson) {
      // Each object may lack keys that the others have, so only all keys together must be usable.
      const layout = this.layoutOf([...this.isUsedByHeader.keys()]);
      this.kind.createReader(new RowReader(layout, this.context, 1), this.options);
      layout.assertUsable(1);
    }
    const marksByColumn = marks.review();
    const records = [...this.sections.values()].map((section) => section.records.review?.()).find(Boolean);
    if (marksByColumn || records) this.summary.hindsight = { marksByColumn, records };
  }

  private layoutOf(header: string[], sample?: Cell[][]): Layout {
    return new Layout(this.kind, header, this.options.map, sample);
  }

  private warn(line: number | null, message: string): void {
    addNote(this.summary.warnings, { line, column: null, message });
  }
}
