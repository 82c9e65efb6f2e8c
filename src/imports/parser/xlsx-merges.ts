import { hasContent } from './table.js';
import { type Cell, FileFault, isBlank, MAX_COLUMNS, type RawRow } from './types.js';
import type { Workbook } from './workbook.js';
import { columnOf } from './xlsx-cells.js';

const MAX_MERGES = 500_000;
const MERGE = /mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']/g;

interface Merge {
  column: number;
  firstLine: number;
  lastLine: number;
  value?: Cell;
}

/** The merges that span rows, the last first. A sheet lists them after its rows, so this is a pass of its own. */
async function readMerges(workbook: Workbook, part: string): Promise<Merge[]> {
  const merges: Merge[] = [];
  for await (const [, letters, first, last] of workbook.search(part, MERGE)) {
    const merge = { column: columnOf(letters!), firstLine: Number(first), lastLine: Number(last) };
    if (merge.lastLine > merge.firstLine && merge.column < MAX_COLUMNS && merges.push(merge) > MAX_MERGES) {
      const message = `A sheet may have ${MAX_MERGES.toLocaleString('en')} merged cells. Unmerge them.`;
      throw new FileFault('workbook_too_large', message);
    }
  }
  return merges.sort((a, b) => b.firstLine - a.firstLine);
}

/** Gives each row the value of the merged cells that reach into it from above, as the sheet shows it. */
export async function* fillMergedCells(
  workbook: Workbook,
  part: string,
  batches: AsyncIterable<RawRow[]>,
): AsyncGenerator<RawRow[]> {
  const coming = await readMerges(workbook, part);
  const byColumn = new Map<number, Merge>();

  function fill(row: RawRow): void {
    while (coming.length > 0 && coming.at(-1)!.firstLine <= row.line) {
      const merge = coming.pop()!;
      if (merge.firstLine === row.line) byColumn.set(merge.column, { ...merge, value: row.cells[merge.column] });
    }
    // A row with nothing of its own is only the lower half of the one above.
    if (byColumn.size === 0 || !hasContent(row)) return;
    for (const { column, lastLine, value } of byColumn.values()) {
      if (lastLine < row.line) byColumn.delete(column);
      else if (isBlank(row.cells[column]) && !isBlank(value)) {
        row.cells[column] = value;
        (row.repeated ??= []).push(column);
      }
    }
  }

  for await (const rows of batches) {
    rows.forEach(fill);
    yield rows;
  }
}
