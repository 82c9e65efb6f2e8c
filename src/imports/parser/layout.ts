import { isGrossPrice, recognise, simplify } from './headers.js';
import { type Cell, FileFault, IMPORT_FIELDS, type ImportField, type ParseOptions, quote } from './types.js';

type ColumnMap = ParseOptions['map'];

const LISTED_HEADERS = 60;

export function mappingAdvice(headers: string[], field: ImportField): string {
  const named = headers.filter(Boolean);
  const listed = named.slice(0, LISTED_HEADERS).map(quote).join(', ') + (named.length > LISTED_HEADERS ? ', …' : '');
  return `The headers are ${listed || 'missing'}. Name a column with the option map.${field}=<column>.`;
}

/** Which column of a header row holds which field. */
export class Layout {
  readonly fields = new Map<ImportField, number>();
  /** Further columns that are read, such as a shop's handle and options. */
  readonly alsoUsed = new Set<number>();
  /** Columns that fit a field just as well as the one that was taken. */
  readonly ties: { field: ImportField; taken: string; left: string }[] = [];
  private readonly simplified: string[];

  constructor(
    readonly header: string[],
    private readonly map: ColumnMap,
  ) {
    this.simplified = header.map(simplify);
    for (const field of IMPORT_FIELDS) {
      const wanted = map[field];
      const index = !wanted ? -1 : header.includes(wanted) ? header.indexOf(wanted) : this.indexOf(simplify(wanted));
      if (index >= 0) this.fields.set(field, index);
    }
    const taken = new Set(this.fields.values());
    const candidates = header.flatMap((text, index) => {
      const found = taken.has(index) ? undefined : recognise(text);
      return found && map[found.field] === undefined ? { ...found, index } : [];
    });
    for (const { field, index, rank } of candidates.sort((a, b) => a.rank - b.rank)) {
      const winner = candidates.find((each) => each.field === field)!;
      if (winner.index === index) this.fields.set(field, index);
      else if (winner.rank === rank) this.ties.push({ field, taken: header[winner.index]!, left: header[index]! });
    }
    // With no other price beside it, a "sale price" is what the product sells for.
    if (this.has('name') && !this.has('price') && this.has('salePrice') && !this.isMappedByHand('salePrice')) {
      this.fields.set('price', this.fields.get('salePrice')!).delete('salePrice');
    }
    // Stock lists often have no other name than "Description".
    if (!this.has('name') && !this.has('sku') && this.has('description')) {
      this.fields.set('name', this.fields.get('description')!).delete('description');
    }
  }

  has(field: ImportField): boolean {
    return this.fields.has(field);
  }

  isMappedByHand(field: ImportField): boolean {
    return this.map[field] !== undefined;
  }

  /** The first of the simplified `names` that the header has, or -1. */
  indexOf(...names: string[]): number {
    return names.map((name) => (name ? this.simplified.indexOf(name) : -1)).find((index) => index >= 0) ?? -1;
  }

  /** Like `indexOf`, for a column that will be read. */
  use(...names: string[]): number {
    const index = this.indexOf(...names);
    this.alsoUsed.add(index);
    return index;
  }

  /** Gives a field the column that one shop means by it, unless the user chose one. */
  prefer(field: ImportField, ...names: string[]): void {
    const index = this.indexOf(...names);
    if (index >= 0 && !this.isMappedByHand(field)) this.fields.set(field, index);
  }

  /** Rows need a SKU and something to change, or else what it takes to make a product. */
  get missingField(): ImportField | undefined {
    if (this.has('sku')) return this.fields.size > 1 ? undefined : 'quantityInStock';
    return this.has('name') ? (this.has('price') ? undefined : 'price') : this.has('price') ? 'name' : 'sku';
  }

  get score(): number {
    return this.fields.size + (this.missingField ? 0 : IMPORT_FIELDS.length);
  }

  assertUsable(line: number): void {
    const { header, missingField } = this;
    const lost = IMPORT_FIELDS.find((field) => this.map[field] && !this.has(field));
    const field = lost ?? missingField;
    if (!field) return;
    const what = lost ? `There is no column ${quote(this.map[lost])}` : `No column was found for ${field}`;
    throw new FileFault('column_not_found', `${what}. ${mappingAdvice(header, field)}`, line);
  }

  /** What the user should know about the choice of columns. */
  get doubts(): string[] {
    const doubts = this.ties.map(
      ({ field, taken, left }) =>
        `${quote(taken)} was read as ${field}, and ${quote(left)} was not. Choose with map.${field}.`,
    );
    const price = this.header[this.fields.get('price') ?? -1];
    if (price && isGrossPrice(price))
      doubts.push(`${quote(price)} includes tax, but orders add a product's taxRate on top of its price.`);
    return doubts;
  }
}

export const asHeader = (cells: Cell[]): string[] =>
  Array.from(cells, (cell) => (typeof cell === 'string' || typeof cell === 'number' ? `${cell}`.trim() : ''));

/** Of a file's first rows, the one most like a header. Titles and notes may stand above it. */
export function findHeader(rows: Cell[][], map: ColumnMap): { index: number; score: number } {
  let best = { index: 0, score: -1 };
  rows.forEach((cells, index) => {
    const header = asHeader(cells);
    // With no name recognised anywhere, the first row of several cells is the one to show in the error.
    const score = new Layout(header, map).score + (header.filter(Boolean).length > 1 ? 0.5 : 0);
    // A usable header with rows below it stands, however good a later one: those rows must not vanish.
    const isSettled = best.score > IMPORT_FIELDS.length && index > best.index + 1;
    if (score > best.score && !isSettled) best = { index, score };
  });
  return best;
}
