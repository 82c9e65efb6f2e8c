import { stringify } from 'csv-stringify/sync';
import type { Rows } from '../platform/database/bulk-reader.js';
import type { Export } from '../platform/export/export.dto.js';
import { BYTE_ORDER_MARK, guardText } from '../platform/export/spreadsheet-text.js';
import { Failure } from '../platform/failures.js';
import { Decimal, MAX_DIGITS } from '../platform/numbers/decimal.js';
import { brokenCursor, cursorOf, encodeCursor } from '../platform/paging/cursor.js';
import { JsonList } from '../platform/paging/json-list.js';
import { DEFAULT_PAGE_SIZE, type Page } from '../platform/paging/page.dto.js';
import type { ReportQuery } from './report.dto.js';

/** A JSON number holds about 15 digits. A sum beyond that would be read wrongly, and so is refused. */
export function exactInJson<Row extends object>(row: Row, advice = 'Ask for less, or for format=csv.'): Row {
  for (const [name, value] of Object.entries(row)) {
    if (!(value instanceof Decimal) || value.integerDigits + value.places <= MAX_DIGITS) continue;
    const detail = `${name} is ${value.toString()}, which has more than ${MAX_DIGITS} digits. ${advice}`;
    throw new Failure('unprocessable', 'too_many_digits', detail);
  }
  return row;
}

/** One page of a report. `totals` names the column behind each total. They take every row, so every page costs the same. */
export function pageOf<Row extends object, Total extends string = never>(
  rows: Rows<Row>,
  query: ReportQuery,
  totals = {} as Record<Total, keyof Row>,
): Promise<Page<Row> & Record<Total, Decimal>> {
  const { page = 1, pageSize = DEFAULT_PAGE_SIZE } = query;
  const cursor = cursorOf(query);
  if (cursor && cursor.sort !== 'row') throw brokenCursor();
  const first = cursor?.id ?? (page - 1) * pageSize;
  const end = first + pageSize;

  return rows(async (batches) => {
    const items = new JsonList<Row>();
    const sums = Object.entries<keyof Row>(totals).map(([name, column]) => ({ name, column, sum: Decimal.ZERO }));
    let totalCount = 0;
    for await (const batch of batches) {
      for (const row of batch) {
        if (totalCount >= first && totalCount < end) items.add(exactInJson(row));
        totalCount++;
        for (const total of sums) total.sum = total.sum.plus(row[total.column] as Decimal);
      }
    }
    const nextCursor = end < totalCount ? encodeCursor({ sort: 'row', value: '', id: end }) : null;
    const summed = Object.fromEntries(sums.map(({ name, sum }) => [name, sum])) as Record<Total, Decimal>;
    return { ...exactInJson(summed), items, page: cursor ? null : page, pageSize, totalCount, nextCursor };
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
