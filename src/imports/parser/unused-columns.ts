import { FormattedNumber } from './formatted-number.js';
import type { RowReader } from './row-reader.js';
import { type Cell, isBlank, quote } from './types.js';
import { wordsOf } from './vocabulary.js';

const KEPT_VALUES = 200;
const MAX_VALUE_LENGTH = 100;
const LISTED_COLUMNS = 12;

/** How to tell that an ignored column could hold a field. */
export interface Suspicion {
  field: string;
  /** What happened for want of the field, as a sentence without its full stop. */
  outcome: string;
  /** Tested against each word of a header. */
  word: RegExp;
  /** Whether a column with such a header can hold these values at all. */
  allows: (values: Cell[]) => boolean;
  /** Whether the values suggest the field, whatever the header is. */
  suggests: (values: Cell[], words: string[]) => boolean;
}

/** Keeps the first values of the columns that nothing reads, to warn of those that seem to matter. */
export class UnusedColumns {
  private readonly values = new Map<number, Cell[]>();
  private wanting: number[];

  constructor(private readonly reader: RowReader) {
    this.wanting = reader.layout.findUnused(() => true);
    for (const index of this.wanting) this.values.set(index, []);
  }

  /** Looks at the row in hand. */
  observe(): void {
    for (const index of this.wanting) {
      const cell = this.reader.row.cells[index];
      if (isBlank(cell)) continue;
      const kept = typeof cell === 'string' ? cell.trim().slice(0, MAX_VALUE_LENGTH) : cell;
      const count = this.values.get(index)!.push(kept instanceof FormattedNumber ? kept.value : kept);
      if (count === KEPT_VALUES) this.wanting = this.wanting.filter((each) => each !== index);
    }
  }

  warn({ field, outcome, word, allows, suggests }: Suspicion): void {
    const { layout, headerLine } = this.reader;
    if (layout.isMappedByHand(field)) return;
    const filled = [...this.values].filter(([index, values]) => layout.header[index] && values.length > 0);
    const wordsAt = (index: number): string[] => wordsOf(layout.header[index]!);
    const byHeader = filled.filter(
      ([index, values]) => wordsAt(index).some((each) => word.test(each)) && allows(values),
    );
    const byValues = filled.filter(([index, values]) => suggests(values, wordsAt(index)));
    const suspects = [...new Set([...byHeader, ...byValues].map(([index]) => index))].slice(0, LISTED_COLUMNS);
    if (suspects.length === 0) return;
    const names = suspects.map((index) => quote(layout.header[index])).join(' or ');
    const column = suspects.length === 1 ? names : '<column>';
    const message = `${outcome}, and ${names} was ignored. If that holds it, set map.${field}=${column}.`;
    this.reader.warnOnce(message, suspects[0], headerLine);
  }
}
