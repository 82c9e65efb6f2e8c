import type pg from 'pg';
import type { DataSource } from 'typeorm';
import { UsageError } from '../../platform/failures.js';
import type { Manifest } from './backup-file.js';

// These read the database's own catalogue, since it may be of an older release than the entities are.

/** The migrations that have run, oldest first. None if the database holds no store. */
export async function readMigrations(client: pg.ClientBase, { migrations }: DataSource): Promise<string[]> {
  if ((await client.query(`SELECT WHERE to_regclass('migrations') IS NOT NULL`)).rowCount === 0) return [];
  // Another program's table of this name may have other columns.
  const { rows } = await client.query<{ name: string }>(
    `SELECT entry ->> 'name' AS name FROM migrations, to_jsonb(migrations) entry ORDER BY entry -> 'id'`,
  );
  const names = rows.map(({ name }) => name);
  const isKnown = (name: string): boolean => migrations.some((migration) => migration.constructor.name === name);
  if (!names.some(isKnown)) return [];
  const unknown = names.find((name) => !isKnown(name));
  if (unknown) throw new UsageError(`The database was migrated by a newer InvenTrack (${unknown}). Upgrade.`);
  return names;
}

/** The store's tables with their written columns, each after those that it refers to. */
export async function readTables(client: pg.ClientBase, { entityMetadatas }: DataSource): Promise<Manifest['tables']> {
  const { rows } = await client.query<{ name: string; columns: string[]; parents: string[] }>(
    `SELECT name,
       ARRAY(SELECT attname::text FROM pg_attribute
             WHERE attrelid = id AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns,
       ARRAY(SELECT relname::text FROM pg_constraint JOIN pg_class ON pg_class.oid = confrelid
             WHERE conrelid = id AND confrelid <> id) AS parents
     FROM unnest($1::text[]) name, to_regclass(name) id WHERE id IS NOT NULL`,
    [entityMetadatas.filter(({ tableType }) => tableType !== 'view').map(({ tableName }) => tableName)],
  );
  const ordered = new Map<string, string[]>();
  const add = (name: string): void => {
    const table = rows.find((row) => row.name === name);
    if (!table || ordered.has(name)) return;
    table.parents.forEach(add);
    ordered.set(name, table.columns);
  };
  for (const { name } of rows) add(name);
  return [...ordered].map(([name, columns]) => ({ name, columns }));
}
