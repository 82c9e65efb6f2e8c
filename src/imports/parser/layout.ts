import type { CellRule } from './cells.js';
import { looksLikeNumber } from './numbers.js';
import { type Cell, FileFault, isBlank, type ParseOptions, quote } from './types.js';
import { listOf, simplify, type Vocabulary } from './vocabulary.js';

const LISTED_HEADERS = 60;
/** A header under which rows can be imported beats any under which they cannot. */
export const USABLE_SCORE = 100;

/** The fields of one kind of record, and how a header names them. */
export interface FieldSet<Field extends string> {
  /** The fields that a column can be mapped to, and how their cells are read. */
  cells: Record<Field, CellRule>;
  vocabulary: Vocabulary<Field>;
  /** The fields that tell which record a row is. */
  identity: Field[];
  /** Whether its lists have section titles and totals. A supplier's row may hold nothing but the name Total. */
  hasFigures?: boolean;
  /** A field without which the rows under this header are of no use. */
  findMissingField(layout: Layout<Field>): Field | undefined;
  /** Gives a field that has no column one that can stand in for it. */
  substitute?(layout: Layout<Field>): void;
}

export function mappingAdvice(headers: string[], field: string): string {
  const named = headers.filter(Boolean);
  const listed = named.slice(0, LISTED_HEADERS).map(quote).join(', ') + (named.length > LISTED_HEADERS ? ', …' : '');
  return `The headers are ${listed || 'missing'}. Name a column with the option map.${field}=<column>.`;
}

/** Which column of a header row holds which field. Names are simplified ones, with spaces between them. */
export class Layout<Field extends string = string> {
  readonly fields = new Map<Field, number>();
  /** The first of the columns from which a field is put together, where it has none of its own. */
  readonly sources = new Map<Field, number>();
  /** The columns that fit a field, best first. */
  readonly candidates: { field: Field; index: number; rank: number }[];
  readonly simplified: string[];
  private readonly alsoUsed = new Set<number>();
  /** A field whose `map` option names no column. */
  private readonly lostField?: Field;

  constructor(
    readonly kind: FieldSet<Field>,
    readonly header: string[],
    private readonly map: ParseOptions['map'],
    /** The first rows below the header. */
    readonly sample: Cell[][] = [],
  ) {
    this.simplified = header.map(simplify);
    for (const field of Object.keys(kind.cells) as Field[]) {
      const wanted = map[field];
      if (!wanted) continue;
      const index = header.includes(wanted) ? header.indexOf(wanted) : this.indexOf(simplify(wanted));
      if (index >= 0) this.fields.set(field, index);
      else this.lostField ??= field;
    }
    this.candidates = header
      .flatMap((text, index) => {
        const match = this.isUsed(index) ? undefined : kind.vocabulary.recognise(text);
        if (!match || this.isMappedByHand(match.field)) return [];
        if (!kind.cells[match.field].isNumber) return { ...match, index };
        // "In stock?" asks a question, whose answer is no number.
        return text.endsWith('?') || (match.isByWords && !this.holdsNumbers(index)) ? [] : { ...match, index };
      })
      .sort((a, b) => a.rank - b.rank);
    for (const { field, index } of this.candidates) if (!this.has(field)) this.fields.set(field, index);
    kind.substitute?.(this);
  }

  has(field: Field): boolean {
    return this.fields.has(field);
  }

  headerOf(field: Field): string | undefined {
    return this.header[this.fields.get(field) ?? -1];
  }

  isMappedByHand(field: Field): boolean {
    return this.map[field] !== undefined;
  }

  isUsed(index: number): boolean {
    return this.alsoUsed.has(index) || [...this.fields.values()].includes(index);
  }

  /** The column of the first of `names` that the header has, or -1. A name that ends in `*` is a beginning. */
  indexOf(names: string | undefined): number {
    const find = (name: string): number =>
      name.endsWith('*')
        ? this.simplified.findIndex((each) => each.startsWith(name.slice(0, -1)))
        : this.simplified.indexOf(name);
    return listOf(names).reduce((found, name) => (found >= 0 ? found : find(name)), -1);
  }

  /** Notes that a column is read although it is no field's own, and returns it. */
  use(index: number): number {
    this.alsoUsed.add(index);
    return index;
  }

  useNamed(names: string | undefined): number {
    return this.use(this.indexOf(names));
  }

  /** The columns that nothing reads so far, and whose header passes `test`. */
  findUnused(test: (simplified: string, header: string, index: number) => boolean): number[] {
    const passes = (index: number): boolean => test(this.simplified[index]!, this.header[index]!, index);
    return [...this.header.keys()].filter((index) => passes(index) && !this.isUsed(index));
  }

  /** Gives a field this column and no other, unless the user chose one. With -1 it has none. */
  assign(field: Field, index: number): void {
    if (this.isMappedByHand(field)) return;
    for (const [other, taken] of this.fields) {
      if (other === field || (taken === index && !this.isMappedByHand(other))) this.fields.delete(other);
    }
    if (index >= 0) this.fields.set(field, index);
  }

  /** Whether at least half of the column's first values are numbers. */
  holdsNumbers(index: number): boolean {
    const cells = this.sample.map((row) => row[index]).filter((cell) => !isBlank(cell));
    return cells.filter(looksLikeNumber).length >= cells.length / 2;
  }

  get score(): number {
    return this.fields.size + (this.kind.findMissingField(this) ? 0 : USABLE_SCORE);
  }

  assertUsable(line: number): void {
    const { header, lostField } = this;
    const field = lostField ?? this.kind.findMissingField(this);
    if (!field) return;
    const what = lostField ? `There is no column ${quote(this.map[field])}` : `No column was found for ${field}`;
    throw new FileFault('column_not_found', `${what}. ${mappingAdvice(header, field)}`, line);
  }

  /** Names the columns that fit a field just as well as the one that was taken. */
  get doubts(): string[] {
    return this.candidates.flatMap(({ field, index, rank }) => {
      const taken = this.candidates.find((each) => each.field === field && each.index === this.fields.get(field));
      if (taken?.rank !== rank || this.isUsed(index)) return [];
      const [read, left] = [taken.index, index].map((each) => quote(this.header[each]));
      return `${read} was read as ${field}, and ${left} was not. Choose with map.${field}=<column>.`;
    });
  }
}
