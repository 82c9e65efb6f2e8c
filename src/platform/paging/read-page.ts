import sql, { raw, type Sql } from 'sql-template-tag';
import type { Database } from '../database/database.js';
import { isBadValue } from '../database/errors.js';
import { allOf, type Statement } from '../database/sql.js';
import type { View } from '../database/view.js';
import { currentRequest } from '../scope.js';
import { brokenCursor, type Cursor, cursorOf, encodeCursor } from './cursor.js';
import { JsonList } from './json-list.js';
import { DEFAULT_PAGE_SIZE, type Page, type PageQuery } from './page.dto.js';

export interface Listing<Dto extends object> {
  view: View<Dto>;
  /** Selects the rows of the view's table that the list has. */
  rows: Sql;
  /** The SQL behind each sort key. It must never be null. */
  sorts?: Record<string, string>;
}

/** Reads one page by number or by cursor. The id breaks ties, so every order is total. */
export async function readPage<Dto extends object>(
  database: Database,
  { view, rows, sorts = {} }: Listing<Dto>,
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
  const signal = currentRequest()?.signal;

  const items = new JsonList<Dto>();
  let last: Cursor | undefined;
  let nextCursor: string | null = null;
  const take = ({ json, id, value }: { json: string; id: number; value: string }): void => {
    if (last && items.length === pageSize) return void (nextCursor = encodeCursor(last));
    items.addJson(json);
    last = { sort, value, id };
  };
  // The inner query picks the rows, so that computed fields are not worked out for those skipped.
  const statement = sql`
    SELECT ${view.json} AS json, ${table}.id, to_json(sort_key) #>> '{}' AS value
    FROM (SELECT *, ${key} AS sort_key FROM (${rows}) ${table} WHERE ${allOf([after])}
          ORDER BY ${order} LIMIT ${pageSize + 1} OFFSET ${offset}) ${table}
    ORDER BY ${order}`;
  await database.readEach(statement, take, signal).catch((error: unknown) => {
    throw cursor && isBadValue(error) ? brokenCursor() : error;
  });

  const isLastPage = !nextCursor && (items.length > 0 || page === 1);
  let totalCount: number | null = null;
  if (!cursor) totalCount = isLastPage ? offset + items.length : await count(database, rows, signal);
  return { items, page: cursor ? null : page, pageSize, totalCount, nextCursor };
}

/** The rows of a statement that selects a view's `json`, under that name. */
export async function readList<Dto>(database: Database, statement: Statement): Promise<JsonList<Dto>> {
  const items = new JsonList<Dto>();
  await database.readEach<{ json: string }>(statement, ({ json }) => items.addJson(json));
  return items;
}

async function count(database: Database, rows: Sql, signal?: AbortSignal): Promise<number> {
  const [row] = await database.read<{ count: number }>(sql`SELECT count(*) FROM (${rows}) listed`, signal);
  return row?.count ?? 0;
}
