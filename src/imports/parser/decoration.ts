import { looksLikeNumber, roughNumber } from './numbers.js';
import type { RowReader } from './row-reader.js';
import { isBlank } from './types.js';

const TOTAL_WORD = 'totals?|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt|ergebnis|totale|totaux|somme|suma|totaal';
const SUBTOTAL_WORD = '(?:grand|sub)[ -]?total[es]?|zwischensumme|sous[ -]total|total général|subtotaal';
export const BARE_TOTAL = new RegExp(`^(?:${TOTAL_WORD}|${SUBTOTAL_WORD}):?$`, 'i');
const labelled = (words: string): RegExp => new RegExp(`^(?:${words})[ :]|[ :](?:${words}):?$`, 'i');
const LABELLED_TOTAL = labelled(`${TOTAL_WORD}|${SUBTOTAL_WORD}`);
const LABELLED_SUBTOTAL = labelled(SUBTOTAL_WORD);
const MIN_COLUMNS_FOR_TITLES = 4;
/** With fewer rows or columns, a sum may be chance. */
const MIN_SUMMED = 2;

/** Finds the rows of a sheet that are there for the eye, and state no record. */
export class Decoration {
  private readonly identifying: number[];
  private readonly numeric: number[];
  /** The cells of `numeric` added up, since the last total or title and since the header. */
  private sectionSums: number[] = [];
  private readonly sums: number[] = [];
  private sectionRows = 0;
  /** How many of the identifying cells the last record had. */
  private namedAbove = 0;

  constructor(private readonly reader: RowReader) {
    const { fields, kind } = reader.layout;
    this.identifying = kind.identity.flatMap((field) => fields.get(field) ?? []);
    this.numeric = [...fields].filter(([field]) => kind.cells[field]!.isNumber).map(([, index]) => index);
  }

  /** What the row in hand is, if it is no record. */
  find(): string | undefined {
    const { cells } = this.reader.row;
    const named = this.identifying.filter((index) => !isBlank(cells[index]));
    const found = this.classify(named);
    if (found) {
      [this.sectionSums, this.sectionRows] = [[], 0];
      return found;
    }
    this.numeric.forEach((index, at) => {
      const value = roughNumber(cells[index]) ?? 0;
      this.sums[at] = (this.sums[at] ?? 0) + value;
      this.sectionSums[at] = (this.sectionSums[at] ?? 0) + value;
    });
    this.sectionRows++;
    this.namedAbove = named.length;
    return undefined;
  }

  private classify(named: number[]): string | undefined {
    const { reader } = this;
    const { header, fields, kind } = reader.layout;
    const isEmptyAt = (index: number): boolean => isBlank(reader.row.cells[index]);
    if (header.every((name, index) => reader.text(index) === name)) return 'a repeated header';
    if (!kind.hasFigures) return undefined;
    const needsMore = header.length >= MIN_COLUMNS_FOR_TITLES && fields.has('name');
    if (needsMore && header.every((_name, index) => index === 0 || isEmptyAt(index))) return 'a section title';

    return this.isTotal(named) ? 'a row of totals' : undefined;
  }

  private isTotal(named: number[]): boolean {
    const { reader } = this;
    // A second text beside "Total" makes it a record of that name.
    if (named.length > 1) return false;
    const first = reader.text(reader.row.cells.findIndex((cell) => !isBlank(cell)));
    const label = named.length > 0 ? reader.text(named[0]) : first;
    if (BARE_TOTAL.test(label)) return true;
    // "Total Gym" is a product, unless its figures are those of the rows above.
    if (LABELLED_TOTAL.test(label))
      return named.length === 0 || LABELLED_SUBTOTAL.test(label) || this.compareWithSums().includes(true);
    // A sum over every column of numbers also adds up the SKUs.
    if (BARE_TOTAL.test(first) && looksLikeNumber(label)) return this.compareWithSums().includes(true);
    // In any language, it lacks a name or a SKU, and has nothing but sums.
    if (named.length >= this.namedAbove || this.sectionRows < MIN_SUMMED) return false;
    const figures = this.compareWithSums();
    return figures.length >= MIN_SUMMED && !figures.includes(false);
  }

  /** For each of the row's figures, whether it is the sum of those above. */
  private compareWithSums(): boolean[] {
    return this.numeric.flatMap((index, at) => {
      const value = roughNumber(this.reader.row.cells[index]);
      return value ? [this.sectionSums[at], this.sums[at]].some((sum = 0) => Math.abs(sum - value) < 0.011) : [];
    });
  }
}
