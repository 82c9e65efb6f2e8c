import sql, { raw, type Sql } from 'sql-template-tag';
import { snakeCase } from '../platform/database/sql.js';
import { MAX_NOTES } from './parser/types.js';

export const PREVIEWED_RECORDS = 20;

/** The first rows that a check has found. `total` counts all that it has found. */
export type Finding<Row = object> = (Row & { line: number; total: number })[];

export const firstOf = (rows: string): Sql =>
  sql`SELECT *, count(*) OVER () AS total FROM ${raw(rows)} ORDER BY line LIMIT ${MAX_NOTES}`;

export const columnOf = (field: string): string => `"${snakeCase(field)}"`;

/** Whether a staged row empties the field. See `copyLine`. */
export const isCleared = (staged: object, field: string): string =>
  `(cleared & ${1 << Object.keys(staged).indexOf(field)} <> 0)`;
