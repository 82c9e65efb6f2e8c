import { And, type FindOperator, LessThanOrEqual, MoreThanOrEqual, Raw } from 'typeorm';

// TypeORM's find operators for a list's filters. Each is undefined, and so no condition, if its filter was not given.

const MAX_SEARCH_WORDS = 20;

let parameterCount = 0;

/** A condition in SQL with one value. Its parameter gets a name that no other in the query has. */
export function Matching<T>(
  value: unknown,
  condition: (column: string, value: string) => string,
): FindOperator<T> | undefined {
  const name = `value${parameterCount++}`;
  return value === undefined
    ? undefined
    : (Raw((column) => condition(column, `:${name}`), { [name]: value }) as FindOperator<T>);
}

/** A range that includes both ends. Either may be left out. */
export function InRange<T>(from: T | undefined, to?: T): FindOperator<T> | undefined {
  const ends = [
    ...(from === undefined ? [] : [MoreThanOrEqual(from)]),
    ...(to === undefined ? [] : [LessThanOrEqual(to)]),
  ];
  return ends.length > 0 ? And(...ends) : undefined;
}

export const EqualIgnoringCase = (text: string | undefined): FindOperator<string> | undefined =>
  Matching(text, (column, value) => `lower(${column}) = lower(${value})`);

/** The words of a search. Further ones are ignored. */
export const wordsToFind = (text = ''): string[] => [...new Set(text.match(/\S+/g))].slice(0, MAX_SEARCH_WORDS);

/** What stands around a word to make it a LIKE pattern. Wildcards are escaped after folding, which can produce them. */
export const AROUND_PATTERN = [
  `LIKE '%' || regexp_replace(fold_text(`,
  `), '([%_!])', '!\\1', 'g') || '%' ESCAPE '!'`,
] as const;

/** Each word of `text`, in any order, ignoring case and accents. */
export function Containing(text: string | undefined, { isFolded = false } = {}): FindOperator<string> | undefined {
  const conditions = wordsToFind(text).map((word) =>
    Matching<string>(
      word,
      (column, value) => `${isFolded ? column : `fold_text(${column})`} ${AROUND_PATTERN.join(value)}`,
    )!,
  );
  return conditions.length > 0 ? And(...conditions) : undefined;
}
