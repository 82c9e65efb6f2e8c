import { asHeader, findHeader } from './layout.js';
import { type Cell, FileFault, MAX_COLUMNS, type ParseOptions, type SourceRow } from './types.js';

export const HEADER_SEARCH_ROWS = 50;

export interface RawRow {
  line: number;
  cells: Cell[];
}

export const isBlank = (cell: Cell): boolean =>
  cell === undefined || cell === null || (typeof cell === 'string' && cell.trim() === '');

export const hasContent = ({ cells }: RawRow): boolean => !cells.every(isBlank);

export function assertNarrow({ cells, line }: RawRow): void {
  if (cells.length > MAX_COLUMNS)
    throw new FileFault('too_many_columns', `A row may have ${MAX_COLUMNS} columns.`, line);
}

/** Finds the header of a CSV file or a sheet, and gives each row below it that header. Empty rows are dropped. */
export async function* underHeader(
  batches: AsyncIterable<RawRow[]>,
  map: ParseOptions['map'],
): AsyncGenerator<SourceRow[]> {
  let head: RawRow[] = [];
  let header: string[] | undefined;

  function takeHeader(): RawRow[] {
    const { index } = findHeader(
      head.slice(0, HEADER_SEARCH_ROWS).map(({ cells }) => cells),
      map,
    );
    header = asHeader(head[index]?.cells ?? []);
    // The header goes along as a row without cells, so that a file with nothing below it is still checked.
    return [{ line: head[index]?.line ?? 1, cells: [] }, ...head.slice(index + 1)];
  }
  const withHeader = (rows: RawRow[]): SourceRow[] => rows.map(({ line, cells }) => ({ line, cells, header: header! }));

  for await (const batch of batches) {
    const rows = batch.filter(hasContent);
    rows.forEach(assertNarrow);
    if (header) yield withHeader(rows);
    else if ((head = head.concat(rows)).length >= HEADER_SEARCH_ROWS) yield withHeader(takeHeader());
  }
  if (!header && head.length > 0) yield withHeader(takeHeader());
}
