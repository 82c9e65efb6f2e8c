import sql, { raw, type Sql } from 'sql-template-tag';
import type { Database } from '../database/database.js';
import { isBadValue } from '../database/errors.js';
import { allOf, type Condition } from '../database/sql.js';
import type { View } from '../database/view.js';
import { currentWork } from '../scope.js';
import { brokenCursor, cursorOf, encodeCursor } from './cursor.js';
import { DEFAULT_PAGE_SIZE, type Page, type PageQuery } from './page.dto.js';

export interface Listing<Dto extends object> {
  view: View<Dto>;
  where: Condition[];
  /** The SQL behind each sort key. It must never be null. */
  sorts?: Record<string, string>;
}

/** Reads one page by number or by cursor. The id breaks ties, so every order is total. */
export async function readPage<Dto extends { id: number }>(
  database: Database,
  { view, where, sorts = {} }: Listing<Dto>,
  query: PageQuery,
): Promise<Page<Dto>> {
  const { page = 1, pageSize = DEFAULT_PAGE_SIZE } = query;
  const cursor = cursorOf(query);
  const sort = query.sort ?? cursor?.sort ?? 'id';
  const sortSql = new Map(Object.entries({ id: 'id', ...sorts })).get(sort.replace(/^-/, ''));
  if (!sortSql || (cursor && cursor.sort !== sort)) throw brokenCursor();

  const [table, key] = [raw(view.table), raw(sortSql)];
  const [direction, beyond] = sort.startsWith('-') ? [raw('DESC'), raw('<')] : [raw('ASC'), raw('>')];
  const isById = sortSql === 'id';
  const order = isById ? sql`${table}.id ${direction}` : sql`sort_key ${direction}, ${table}.id ${direction}`;
  const after =
    cursor && (isById ? sql`id ${beyond} ${cursor.id}` : sql`(${key}, id) ${beyond} (${cursor.value}, ${cursor.id})`);
  const offset = (page - 1) * pageSize;
  const signal = currentWork()?.signal;

  // The inner query picks the rows, so that computed fields are not worked out for those skipped.
  const rows = await database
    .read<Dto & { sortValue: string }>(
      sql`SELECT ${view.columns}, to_json(sort_key) #>> '{}' AS "sortValue"
          FROM (SELECT *, ${key} AS sort_key FROM ${table} WHERE ${allOf([...where, after])}
                ORDER BY ${order} LIMIT ${pageSize + 1} OFFSET ${offset}) ${table}
          ORDER BY ${order}`,
      signal,
    )
    .catch((error: unknown) => {
      throw cursor && isBadValue(error) ? brokenCursor() : error;
    });

  const last = rows.length > pageSize ? rows[pageSize - 1] : undefined;
  const isLastPage = !last && (rows.length > 0 || page === 1);
  let totalCount: number | null = null;
  if (!cursor) totalCount = isLastPage ? offset + rows.length : await count(database, table, allOf(where), signal);
  return {
    items: rows.slice(0, pageSize).map(({ sortValue, ...row }) => view.toDto(row)),
    page: cursor ? null : page,
    pageSize,
    totalCount,
    nextCursor: last ? encodeCursor({ sort, value: last.sortValue, id: last.id }) : null,
  };
}

async function count(database: Database, table: Sql, where: Sql, signal?: AbortSignal): Promise<number> {
  const [row] = await database.read<{ count: number }>(sql`SELECT count(*) FROM ${table} WHERE ${where}`, signal);
  return row?.count ?? 0;
}
