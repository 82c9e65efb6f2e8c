import { createHash } from 'node:crypto';
import pg from 'pg';
import sql, { join, raw, Sql } from 'sql-template-tag';
import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { Decimal } from '../numbers/decimal.js';

const snakeCases = new Map<string, string>();

/** For names in the code. It keeps each, since an order's statements ask for dozens. */
export function snakeCase(name: string): string {
  let snake = snakeCases.get(name);
  if (!snake) snakeCases.set(name, (snake = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)));
  return snake;
}

/** A condition, or something falsy for a filter that was not given. */
export type Condition = Sql | false | undefined;

export function allOf(conditions: Condition[]): Sql {
  const given = conditions.filter((condition) => !!condition);
  return given.length > 0 ? join(given, ' AND ') : sql`true`;
}

/** `column <operator> value`, unless the value was not given. */
export function filter(column: string, operator: '=' | '>=' | '<=', value: unknown): Condition {
  return value !== undefined && sql`${raw(column)} ${raw(operator)} ${value}`;
}

const isNumber = (value: unknown): boolean => typeof value === 'number' || value instanceof Decimal;

/** `pg` would quote and escape each element, which numbers do not need. */
const parameterOf = (values: unknown[]): unknown => (values.every(isNumber) ? `{${values.join()}}` : values);

/** An array parameter. The subquery hides its length, for which PostgreSQL would plan a prepared statement again on each run. */
export function arrayOf(values: unknown[], type: string): Sql {
  const arrayType = raw(`${type}[]`);
  return sql`(SELECT ${parameterOf(values)}::${arrayType})::${arrayType}`;
}

/** Constants of the code, such as statuses, as a list for IN. */
export const listOf = (constants: string[]): string => constants.map(pg.escapeLiteral).join(', ');

/** A LIMIT written into the text, since PostgreSQL keeps a prepared statement's plan only if it knows the limit. */
export const limitTo = (rows: number): Sql => raw(`LIMIT ${rows}`);

/** The names of the columns of a `tableOf`. */
export const columnsOf = (types: object): Sql => raw(Object.keys(types).map(snakeCase).join(', '));

/** Objects as a table for FROM, with one array parameter a column, so that the text is the same for any number. */
export function tableOf<Row>(alias: string, rows: Row[], types: { [Key in keyof Row]?: string }): Sql {
  const keys = Object.keys(types) as (keyof Row & string)[];
  // This is `arrayOf` for each column. Joining those is slower, and every order comes through here.
  const casts = keys.map((key) => `::${types[key]}[])::${types[key]}[]`);
  const end = `${casts.pop()}) AS ${alias} (${keys.map(snakeCase).join(', ')})`;
  return new Sql(
    ['unnest((SELECT ', ...casts.map((cast) => `${cast}, (SELECT `), end],
    keys.map((key) => parameterOf(rows.map((row) => row[key]))),
  );
}

/** A SELECT that one repository hands to another through a service, so that its rows never leave the database. */
export type RowSource = Sql;

export type Statement = Sql & { isPrepared?: boolean };

/** Marks a statement of a hot path, to be planned once for each connection. Its text must not vary. */
export const prepared = (statement: Sql): Statement => Object.assign(statement, { isPrepared: true });

const statementNames = new Map<string, string>();

export function nameOf(text: string): string {
  let name = statementNames.get(text);
  if (!name) statementNames.set(text, (name = createHash('sha1').update(text).digest('hex')));
  return name;
}

function literal(value: unknown): string {
  if (value instanceof Date) return pg.escapeLiteral(value.toISOString());
  if (value instanceof Decimal || ['string', 'number', 'boolean'].includes(typeof value)) {
    return pg.escapeLiteral(String(value));
  }
  throw new TypeError(`Cannot write a ${typeof value} as an SQL literal`);
}

/** The statement with its values written in as escaped literals, for COPY, which takes no parameters. */
export function inline({ strings, values }: Sql): string {
  return strings.reduce((text, part, index) => text + literal(values[index - 1]) + part);
}

/** A query builder's statement, for use inside another. */
export function sqlOf(query: SelectQueryBuilder<ObjectLiteral>): Sql {
  const [text, values] = query.getQueryAndParameters() as [string, unknown[]];
  const numbers = text.match(/(?<=\$)\d+/g) ?? [];
  return new Sql(
    text.split(/\$\d+/),
    numbers.map((number) => values[Number(number) - 1]),
  );
}
