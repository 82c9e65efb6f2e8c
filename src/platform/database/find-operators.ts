import { And, type FindOperator, LessThanOrEqual, MoreThanOrEqual, Raw } from 'typeorm';

// TypeORM's find operators for a list's filters. Each is undefined, and so no condition, if its filter was not given.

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

/** Ignores case and accents. Wildcards are escaped after folding, which can produce them. */
export function Containing(part: string | undefined, { isFolded = false } = {}): FindOperator<string> | undefined {
  return Matching(
    part || undefined,
    (column, value) =>
      `${isFolded ? column : `fold_text(${column})`} LIKE '%' || regexp_replace(fold_text(${value}), '([%_!])', '!\\1', 'g') || '%' ESCAPE '!'`,
  );
}
