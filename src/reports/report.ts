import { stringify } from 'csv-stringify/sync';
import type { Rows } from '../platform/database/bulk-reader.js';
import type { Export } from '../platform/export/export.dto.js';
import { BYTE_ORDER_MARK, guardText } from '../platform/export/spreadsheet-text.js';
import { brokenCursor, cursorOf, encodeCursor } from '../platform/paging/cursor.js';
import { JsonList } from '../platform/paging/json-list.js';
import { DEFAULT_PAGE_SIZE, type Page } from '../platform/paging/page.dto.js';
import type { ReportQuery } from './report.dto.js';

/** One page of a report. `tally` sees every row, for totals, so every page costs the same. */
export function pageOf<Row>(rows: Rows<Row>, query: ReportQuery, tally?: (row: Row) => void): Promise<Page<Row>> {
  const { page = 1, pageSize = DEFAULT_PAGE_SIZE } = query;
  const cursor = cursorOf(query);
  if (cursor && cursor.sort !== 'row') throw brokenCursor();
  const first = cursor?.id ?? (page - 1) * pageSize;
  const end = first + pageSize;

  return rows(async (batches) => {
    const items = new JsonList<Row>();
    let totalCount = 0;
    for await (const batch of batches) {
      for (const row of batch) {
        if (totalCount >= first && totalCount < end) items.add(row);
        totalCount++;
        tally?.(row);
      }
    }
    const nextCursor = end < totalCount ? encodeCursor({ sort: 'row', value: '', id: end }) : null;
    return { items, page: cursor ? null : page, pageSize, totalCount, nextCursor };
  });
}

export function csvOf<Row>(rows: Rows<Row>, columns: (keyof Row & string)[]): Export {
  const cellOf = (value: unknown): string =>
    typeof value === 'string' ? guardText(value) : `${(value as number | null) ?? ''}`;
  async function* write(batches: AsyncIterable<Row[]>): AsyncGenerator<Buffer> {
    let header = BYTE_ORDER_MARK + stringify([columns]);
    for await (const batch of batches) {
      const text = header + stringify(batch.map((row) => columns.map((column) => cellOf(row[column]))));
      if (text) yield Buffer.from(text);
      header = '';
    }
  }
  return (_format, consume) => rows((batches) => consume(write(batches)));
}
