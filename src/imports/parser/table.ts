import { findHeader, HEADER_SEARCH_ROWS, type LayoutOf } from './find-header.js';
import { FileFault, isBlank, MAX_COLUMNS, type RawRow, type SourceRow } from './types.js';

export const hasContent = ({ cells }: RawRow): boolean => !cells.every(isBlank);

export function assertNarrow({ cells, line }: RawRow): void {
  if (cells.length > MAX_COLUMNS)
    throw new FileFault('too_many_columns', `A row may have ${MAX_COLUMNS} columns.`, line);
}

/** Finds the header of a CSV file or a sheet, and gives each row below it that header. Empty rows are dropped. */
export async function* underHeader(batches: AsyncIterable<RawRow[]>, layoutOf: LayoutOf): AsyncGenerator<SourceRow[]> {
  let head: RawRow[] = [];
  let header: string[] | undefined;
  const withHeader = (rows: RawRow[]): SourceRow[] =>
    rows.map(({ line, cells, repeated }) => ({ line, cells, repeated, header: header! }));

  function takeHeader(): SourceRow[] {
    const cells = head.map((row) => row.cells);
    const found = findHeader(cells, layoutOf);
    header = found.header;
    const below = found.index + 1;
    const sample = cells.slice(below, below + HEADER_SEARCH_ROWS);
    // The header goes along as a row without cells, so that a file with nothing below it is still checked.
    return [{ line: head[found.index]!.line, header, cells: [], sample }, ...withHeader(head.slice(below))];
  }

  for await (const batch of batches) {
    const rows = batch.filter(hasContent);
    rows.forEach(assertNarrow);
    if (header) yield withHeader(rows);
    else if ((head = head.concat(rows)).length >= 2 * HEADER_SEARCH_ROWS) yield takeHeader();
  }
  if (!header && head.length > 0) yield takeHeader();
}
