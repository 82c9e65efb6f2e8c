const MAX_HEADER = 200;
const MAX_WORDS = 12;
const MAX_WORDS_IN_NAME = 5;
/** Any header that is a name as a whole comes before one that is only made of such names. */
const BY_WORDS_RANK = 1_000;
const BRACKETED = /[([{][^([{]*?[)\]}]/g;
const UNIT_SUFFIX =
  /(?:[\s_/-]+(?:in|en))?[\s_/-]+(?:eur|euros?|usd|gbp|chf|cad|aud|kg|g|gr|lbs?|oz|pcs|units|stk|percent)\W*$/i;

/** Drops case, accents, spacing and punctuation. */
export const simplify = (header: string): string =>
  header
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Drops case, and differences in how the same letter is encoded. */
export const folded = (text: string): string => text.normalize('NFKC').toLowerCase();

/** The simplified words of `supply_price`, `DefaultUnitPrice` or `Product Code/SKU`. */
export const wordsOf = (header: string): string[] =>
  header
    .slice(0, MAX_HEADER)
    .normalize('NFKC')
    .split(/[^\p{L}\p{N}\p{M}]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .map(simplify)
    .filter(Boolean);

/** Lists of names are written as text, with spaces between them. */
export const listOf = (names = ''): string[] => names.split(/\s+/).filter(Boolean);

export interface Match<Field> {
  field: Field;
  /** Of two headers for one field, the lower rank wins. */
  rank: number;
  isByWords?: boolean;
}

/** The words that people and programs use in the headers of each field. All are written as `simplify` leaves them. */
export class Vocabulary<Field extends string> {
  private readonly matches = new Map<string, Match<Field>>();
  private readonly fillers: [Field, Set<string>][];

  /**
   * `names` are best first. `fillers` are the words that may stand beside a field's names without changing what they
   * mean. A field without fillers is only found by a whole name.
   */
  constructor(names: Record<Field, string>, fillers: Partial<Record<Field, string>>) {
    for (const [field, list] of Object.entries(names) as [Field, string][]) {
      listOf(list).forEach((name, rank) => this.matches.set(name, { field, rank }));
    }
    this.fillers = (Object.entries(fillers) as [Field, string][]).map(([field, list]) => [
      field,
      new Set(listOf(list)),
    ]);
  }

  recognise(header: string): Match<Field> | undefined {
    // An amount in cents is none in the currency's main unit.
    if (header.length > MAX_HEADER || /\b(cents?|pence)\b/i.test(header)) return undefined;
    const inBrackets = header.match(BRACKETED)?.join(' ') ?? '';
    const bare = header
      .normalize('NFKC')
      .replace(BRACKETED, ' ')
      .replace(/([a-z])(?=[A-Z])/g, '$1 ')
      .trim();
    const withoutUnit = bare.replace(UNIT_SUFFIX, '');
    return (
      [header.replace('#', 'no'), header, inBrackets + bare, bare, withoutUnit]
        .map((form) => this.lookUp(simplify(form)))
        .find(Boolean) ?? this.recogniseWords(wordsOf(withoutUnit))
    );
  }

  /** The longest name of `field` that starts at `words[start]`. Two words may stand in either order, but `Stock in` is a delivery. */
  nameAt(words: string[], start: number, field: Field): { end: number; rank: number } | undefined {
    for (let end = Math.min(words.length, start + MAX_WORDS_IN_NAME); end > start; end--) {
      const run = words.slice(start, end);
      const match =
        this.lookUp(run.join('')) ??
        (run.length === 2 && run[1] !== 'in' ? this.lookUp(`${run[1]}${run[0]}`) : undefined);
      if (match?.field === field) return { end, rank: match.rank };
    }
    return undefined;
  }

  private lookUp(name: string): Match<Field> | undefined {
    return this.matches.get(name) ?? this.matches.get(name.replaceAll('ue', 'u').replaceAll('ae', 'a'));
  }

  /** Every word must be accounted for: `Shipping cost` is no cost, and `Supplier SKU` no SKU. */
  private recogniseWords(words: string[]): Match<Field> | undefined {
    if (words.length < 2 || words.length > MAX_WORDS) return undefined;
    for (const [field, fillers] of this.fillers) {
      let rank = Infinity;
      let at = 0;
      while (at < words.length) {
        const name = this.nameAt(words, at, field);
        const isFiller = fillers.has(words[at]!);
        if (name && (!isFiller || name.end > at + 1)) [rank, at] = [Math.min(rank, name.rank), name.end];
        else if (fillers.has(words.slice(at, at + 2).join(''))) at += 2;
        else if (isFiller) at++;
        else break;
      }
      if (at >= words.length && rank < Infinity) return { field, rank: BY_WORDS_RANK + rank, isByWords: true };
    }
    return undefined;
  }
}
