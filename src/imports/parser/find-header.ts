import { shownText } from './cells.js';
import { type Layout, USABLE_SCORE } from './layout.js';
import { looksLikeNumber } from './numbers.js';
import type { Cell } from './types.js';

export const HEADER_SEARCH_ROWS = 50;
const BRACKETS = /^[([]\s*(?:in\s+)?|\s*[)\]]$|^in\s+/gi;
/** Units that do not change how a column is read, and units that do. */
const IDLE_UNIT = /^(?:[-–—]|\p{Sc}|eur|euros?|usd|gbp|chf|cad|aud|pcs|pieces|units|each|stk|stück|[cm]?m)\.?$/iu;
const TELLING_UNIT = /^(?:%|k?g|grams?|lbs?|oz|cents?|pence|days|weeks|months|tage|wochen)\.?$/i;

/** How the import would read the rows under a header. */
export type LayoutOf = (header: string[]) => Layout;

export interface FoundHeader {
  header: string[];
  /** The position of its last row. */
  index: number;
  score: number;
}

const asHeader = (cells: Cell[]): string[] => Array.from(cells, (cell) => shownText(cell).trim());

/** With no name recognised anywhere, the first row of several cells is the one to show in the error. */
const scoreOf = (layout: Layout): number => layout.score + (layout.header.filter(Boolean).length > 1 ? 0.5 : 0);

/** Joins `Price` above `Cost` and `Retail` into `Price Cost` and `Price Retail`. */
function joinRows(upper: string[], lower: string[], layoutOf: LayoutOf): string[] {
  const { vocabulary } = layoutOf([]).kind;
  let group = '';
  return Array.from({ length: Math.max(upper.length, lower.length) }, (_, index) => {
    const [top = '', bottom = ''] = [upper[index], lower[index]];
    const isWhole = bottom === '' || bottom === top;
    group = isWhole ? '' : top || group;
    if (isWhole || !group) return top || bottom;
    const both = `${group} ${bottom}`;
    // A group such as "Details" adds nothing to the names below it.
    return !vocabulary.recognise(both) && !vocabulary.recognise(group) && vocabulary.recognise(bottom) ? bottom : both;
  });
}

/** The header with the units of the row below it, if that row has nothing else. */
function withUnits(upper: Layout, lower: string[], layoutOf: LayoutOf): Layout | undefined {
  const units = upper.header.map((name, index) =>
    lower[index] === name ? '' : (lower[index] ?? '').replace(BRACKETS, ''),
  );
  const isUnit = (unit: string): boolean => IDLE_UNIT.test(unit) || TELLING_UNIT.test(unit);
  const isUnderNumbers = [...upper.fields].some(([field, index]) => upper.kind.cells[field]!.isNumber && units[index]);
  if (!isUnderNumbers || !units.filter(Boolean).every(isUnit)) return undefined;
  return layoutOf(
    upper.header.map((name, index) => (TELLING_UNIT.test(units[index]!) ? `${name} (${units[index]})` : name)),
  );
}

/** The header of two rows, if the lower one is part of it and no record. */
function findTwoRowHeader(upper: Layout, lower: Layout, layoutOf: LayoutOf): Layout | undefined {
  const names = lower.header.filter(Boolean);
  if (names.length < 2 || names.some(looksLikeNumber) || !upper.header.some(Boolean)) return undefined;
  const hasSpan = lower.header.some((name, index) => name && index > 0 && !upper.header[index]);
  const identifying = upper.kind.identity.flatMap((field) => upper.fields.get(field) ?? []);
  const namesNoRecord =
    identifying.length > 0 && identifying.every((at) => !lower.header[at] || lower.header[at] === upper.header[at]);
  // Without merged cells, a name that comes twice shows that the row above tells its columns apart.
  const repeatsName = lower.candidates.some(({ index }) => lower.header.indexOf(lower.header[index]!) < index);
  if (!hasSpan && !repeatsName) return undefined;
  const joined = layoutOf(joinRows(upper.header, lower.header, layoutOf));
  return namesNoRecord || joined.score > Math.max(upper.score, lower.score) ? joined : undefined;
}

/** Of a file's first rows, the one or two most like a header. Titles and notes may stand above it. */
export function findHeader(rows: Cell[][], layoutOf: LayoutOf): FoundHeader {
  let best: FoundHeader = { header: [], index: 0, score: -1 };
  let previous: Layout | undefined;
  for (const [index, cells] of rows.slice(0, HEADER_SEARCH_ROWS).entries()) {
    // A usable header with rows below it stands, however good a later one: those rows must not vanish.
    if (best.score > USABLE_SCORE && index > best.index + 1) break;
    const own = layoutOf(asHeader(cells));
    const joined = previous && (withUnits(previous, own.header, layoutOf) ?? findTwoRowHeader(previous, own, layoutOf));
    const completesBest = joined && previous?.header === best.header;
    const layout = joined ?? own;
    if (completesBest || scoreOf(layout) > best.score) {
      best = { header: layout.header, index, score: Math.max(scoreOf(layout), best.score) };
    }
    previous = own;
  }
  return best;
}
