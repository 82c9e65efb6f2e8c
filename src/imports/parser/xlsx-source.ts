import path from 'node:path';
import { messageOf } from '../../platform/failures.js';
import { findHeader, HEADER_SEARCH_ROWS, type LayoutOf } from './find-header.js';
import { USABLE_SCORE } from './layout.js';
import { hasContent, underHeader } from './table.js';
import { FileFault, type ParseOptions, quote, type RawRow, type Source, type SourceRow } from './types.js';
import { Workbook } from './workbook.js';
import { readCellTables, readSheet } from './xlsx-cells.js';
import { fillMergedCells } from './xlsx-merges.js';

interface Sheet {
  name: string;
  part: string;
  isHidden: boolean;
}

type Warn = (message: string) => void;
type SheetScorer = (sheet: Sheet) => Promise<number>;

const MAX_SEARCHED_SHEETS = 50;

async function listSheets(workbook: Workbook): Promise<Sheet[]> {
  const parts = new Map<string | undefined, string>();
  await workbook.read('xl/_rels/workbook.xml.rels', {
    open: (_name, { Id, Target = '' }) => parts.set(Id, path.posix.resolve('/xl', Target).slice(1)),
  });
  const sheets: Sheet[] = [];
  await workbook.read('xl/workbook.xml', {
    open(tag, attributes) {
      const part = parts.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]);
      const { name = '', state = 'visible' } = attributes;
      if (tag === 'sheet' && part) sheets.push({ name, part, isHidden: state !== 'visible' });
    },
  });
  return sheets;
}

async function scoreOf(batches: AsyncIterable<RawRow[]>, layoutOf: LayoutOf): Promise<number> {
  const rows: RawRow[] = [];
  for await (const batch of batches) if (rows.push(...batch.filter(hasContent)) >= HEADER_SEARCH_ROWS) break;
  return findHeader(
    rows.map(({ cells }) => cells),
    layoutOf,
  ).score;
}

/** The sheet that was asked for, or else the visible one with the best header. */
async function chooseSheet(sheets: Sheet[], score: SheetScorer, options: ParseOptions, warn: Warn): Promise<Sheet> {
  const names = sheets
    .slice(0, MAX_SEARCHED_SHEETS)
    .map(({ name }) => quote(name))
    .join(', ');
  const wanted = options.sheet?.toLowerCase();
  if (wanted !== undefined) {
    const sheet = sheets.find(({ name }) => name.toLowerCase() === wanted) ?? sheets[Number(wanted) - 1];
    if (sheet) return sheet;
    throw new FileFault('sheet_not_found', `There is no sheet ${quote(options.sheet)}. The sheets are ${names}.`);
  }

  const visible = sheets.filter(({ isHidden }) => !isHidden).slice(0, MAX_SEARCHED_SHEETS);
  const scores: number[] = [];
  for (const sheet of visible) scores.push(await score(sheet));
  const best = visible[scores.indexOf(Math.max(...scores))];
  if (!best) throw new FileFault('empty_file', 'The workbook has no visible sheet.');
  if (scores.filter((each) => each > USABLE_SCORE).length > 1) {
    warn(`Only the sheet ${quote(best.name)} was read, of ${names}. Choose another with sheet=<name>.`);
  }
  return best;
}

export function xlsxSource(file: string, options: ParseOptions, layoutOf: LayoutOf, warn: Warn): Source {
  async function* readRows(): AsyncGenerator<SourceRow[]> {
    try {
      const workbook = await Workbook.open(file);
      const tables = await readCellTables(workbook);
      const score: SheetScorer = ({ part }) => scoreOf(readSheet(workbook, part, tables), layoutOf);
      const { part } = await chooseSheet(await listSheets(workbook), score, options, warn);
      // The thread's end closes the file.
      yield* underHeader(fillMergedCells(workbook, part, readSheet(workbook, part, tables)), layoutOf);
    } catch (error) {
      if (error instanceof FileFault) throw error;
      throw new FileFault('malformed_file', `The workbook is damaged: ${messageOf(error).split('\n')[0]}`);
    }
  }
  return { isJson: false, batches: readRows() };
}
