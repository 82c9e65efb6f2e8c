import { finished } from 'node:stream/promises';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { findHeader, type LayoutOf } from './find-header.js';
import { hasContent, underHeader } from './table.js';
import {
  FileFault,
  MAX_COLUMNS,
  MAX_ROW_CHARACTERS,
  MAX_ROWS,
  type RawRow,
  type Source,
  tooManyRows,
} from './types.js';

const SEPARATORS = [',', ';', '\t', '|'];
const LINE_END = /\r\n|\r|\n/g;
const LENIENT: Options = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  // As in: 12" pizza
  relax_quotes: true,
  ltrim: true,
  max_record_size: MAX_ROW_CHARACTERS,
  // The rest of a wider row stays in one cell, so that a line of separators cannot fill the memory.
  ignore_last_delimiters: MAX_COLUMNS + 1,
};

/** The separator under which the file's start has the best header. */
function detectSeparator(start: string, layoutOf: LayoutOf): { delimiter: string; headerRows: number } {
  const declared = /^"?sep=([^"\r\n])"?[\r\n]/i.exec(start)?.[1];
  const candidates = (declared ? [declared] : SEPARATORS).map((delimiter) => {
    const rows = parseAll(start, { ...LENIENT, delimiter, skip_records_with_error: true, to: 500 });
    const filled = rows.filter((cells) => hasContent({ line: 0, cells }));
    const { index, score } = findHeader(filled, layoutOf);
    return { delimiter, headerRows: index + 1, score: score + (filled[index]?.length ?? 0) / 1e5 };
  });
  return candidates.reduce((best, each) => (each.score > best.score ? each : best));
}

/** Counts rows far faster than parsing does, up to the first quote: beyond it, a line need not be a row. */
async function countPlainRows(text: AsyncIterable<string>): Promise<number> {
  let count = 0;
  let endedLine = true;
  for await (const chunk of text) {
    if (chunk.includes('"')) break;
    count += chunk.match(/\n\w/g)?.length ?? 0;
    if (/^\w/.test(chunk) && endedLine) count++;
    endedLine = chunk.endsWith('\n');
  }
  return count;
}

async function* readRows(text: AsyncIterable<string>, delimiter: string): AsyncGenerator<RawRow[]> {
  const parser = parse({ ...LENIENT, delimiter });
  let rows: RawRow[] = [];
  let line = 1;
  // Lines are counted here, because the parser's own positions triple its time.
  parser.on('data', (cells: string[]) => {
    rows.push({ line: line++, cells });
    cells.forEach((cell, index) => {
      if (cell.includes('\n') || cell.includes('\r')) line += cell.match(LINE_END)?.length ?? 0;
      // After a closing quote and a space, the lenient parser leaves the quotes in.
      if (cell.startsWith('"') && /"\s+$/.test(cell)) cells[index] = cell.trimEnd().slice(1, -1);
    });
  });
  parser.on('error', () => undefined);
  try {
    for await (const chunk of text) {
      await new Promise((resolve, reject) => parser.write(chunk, (error) => (error ? reject(error) : resolve(null))));
      const batch = rows;
      rows = [];
      yield batch;
    }
    await finished(parser.end());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code !== 'CSV_MAX_RECORD_SIZE') throw new FileFault('malformed_file', 'A quote is never closed.', line);
    const message = `A row has more than ${MAX_ROW_CHARACTERS} characters, or a quote is never closed.`;
    throw new FileFault('row_too_large', message, line);
  }
  yield rows;
}

export async function csvSource(read: () => AsyncIterable<string>, start: string, layoutOf: LayoutOf): Promise<Source> {
  const { delimiter, headerRows } = detectSeparator(start, layoutOf);
  if ((await countPlainRows(read())) - headerRows > MAX_ROWS) throw tooManyRows();
  return { isJson: false, batches: underHeader(readRows(read(), delimiter), layoutOf) };
}
