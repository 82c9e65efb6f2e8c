import { roughNumber } from './numbers.js';
import type { RowReader } from './row-reader.js';
import { isBlank } from './types.js';

const TOTAL_WORD = 'totals?|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt|ergebnis|totale|totaux|somme|suma|totaal';
const SUBTOTAL_WORD = '(?:grand|sub)[ -]?total[es]?|zwischensumme|sous[ -]total|total général|subtotaal';
export const BARE_TOTAL = new RegExp(`^(?:${TOTAL_WORD}|${SUBTOTAL_WORD}):?$`, 'i');
const labelled = (words: string): RegExp => new RegExp(`^(?:${words})[ :]|[ :](?:${words}):?$`, 'i');
const LABELLED_TOTAL = labelled(`${TOTAL_WORD}|${SUBTOTAL_WORD}`);
const LABELLED_SUBTOTAL = labelled(SUBTOTAL_WORD);
const MIN_COLUMNS_FOR_TITLES = 4;

/** Finds the rows of a sheet that are there for the eye, and state no record. */
export class Decoration {
  private readonly identifying: number[];
  private readonly numeric: number[];
  /** The cells of `numeric` added up, since the last total or title and since the header. */
  private sectionSums: number[] = [];
  private readonly sums: number[] = [];

  constructor(private readonly reader: RowReader) {
    const { fields, kind } = reader.layout;
    this.identifying = kind.identity.flatMap((field) => fields.get(field) ?? []);
    this.numeric = [...fields].filter(([field]) => kind.cells[field]!.isNumber).map(([, index]) => index);
  }

  /** What the row in hand is, if it is no record. */
  find(): string | undefined {
    const found = this.classify();
    if (found) this.sectionSums = [];
    else
      this.numeric.forEach((index, at) => {
        const value = roughNumber(this.reader.row.cells[index]) ?? 0;
        this.sums[at] = (this.sums[at] ?? 0) + value;
        this.sectionSums[at] = (this.sectionSums[at] ?? 0) + value;
      });
    return found;
  }

  private classify(): string | undefined {
    const { reader } = this;
    const { header, fields, kind } = reader.layout;
    const isEmptyAt = (index: number): boolean => isBlank(reader.row.cells[index]);
    if (header.every((name, index) => reader.text(index) === name)) return 'a repeated header';
    if (!kind.hasFigures) return undefined;
    const needsMore = header.length >= MIN_COLUMNS_FOR_TITLES && fields.has('name');
    if (needsMore && header.every((_name, index) => index === 0 || isEmptyAt(index))) return 'a section title';

    // A second text beside "Total" makes it a record of that name.
    const named = this.identifying.filter((index) => !isEmptyAt(index));
    if (named.length > 1) return undefined;
    const label = reader.text(named[0] ?? header.findIndex((_name, index) => !isEmptyAt(index)));
    if (BARE_TOTAL.test(label)) return 'a row of totals';
    if (!LABELLED_TOTAL.test(label)) return undefined;
    // "Total Gym" is a product, unless its figures are those of the rows above.
    return named.length === 0 || LABELLED_SUBTOTAL.test(label) || this.addsUp() ? 'a row of totals' : undefined;
  }

  private addsUp(): boolean {
    return this.numeric.some((index, at) => {
      const value = roughNumber(this.reader.row.cells[index]);
      return !!value && [this.sectionSums[at], this.sums[at]].some((sum = 0) => Math.abs(sum - value) < 0.011);
    });
  }
}
