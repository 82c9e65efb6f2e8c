// An external database may belong to another user, and hold other programs' tables and extensions.
import type { QueryRunner } from 'typeorm';
import { UsageError } from '../../platform/failures.js';

const EXTENSIONS = `('pg_trgm', 'unaccent')`;

/** Names are quoted for SQL where they need it. */
export interface Surroundings {
  user: string;
  database: string;
  /** Where tables are created. Null if the search path names no schema that the user may use. */
  schema: string | null;
  /** Who owns InvenTrack's tables in that schema. Null if there are none yet. */
  storeOwner: string | null;
  /** Where the extensions that InvenTrack needs are installed, if they are. */
  extensionSchemas: string[];
}

const tableNamed = (name: string): string => `to_regclass(quote_ident(current_schema()) || '.${name}')`;

export async function readSurroundings(runner: QueryRunner): Promise<Surroundings> {
  const [surroundings] = await runner.manager.query<[Surroundings]>(`
    SELECT quote_ident(current_user) AS user, quote_ident(current_database()) AS database,
      quote_ident(current_schema()) AS schema,
      (SELECT relowner::regrole::text FROM pg_class
       WHERE oid = ${tableNamed('event_counter')} AND ${tableNamed('change_sets')} IS NOT NULL) AS "storeOwner",
      ARRAY(SELECT DISTINCT extnamespace::regnamespace::text FROM pg_extension WHERE extname IN ${EXTENSIONS})
        AS "extensionSchemas"`);
  return surroundings;
}

export function ownSchemaAdvice({ user }: Surroundings): string {
  return (
    `Give InvenTrack an empty database, or a schema of its own: run\n  CREATE SCHEMA inventrack AUTHORIZATION ${user};\n` +
    `and add the parameter options=-csearch_path%3Dinventrack to DATABASE_URL and DATABASE_READ_URL.`
  );
}

/** Refuses a database in which a new store could not be made, and names every missing right at once. */
export async function assertCanInstall(runner: QueryRunner, surroundings: Surroundings): Promise<void> {
  const { user, database, schema } = surroundings;
  if (!schema) {
    throw new UsageError(
      `The search path names no schema that the user ${user} may use. ${ownSchemaAdvice(surroundings)}`,
    );
  }
  if (await hasOthersMigrations(runner)) {
    throw new UsageError(`The table ${schema}.migrations belongs to another program. ${ownSchemaAdvice(surroundings)}`);
  }
  // CREATE on the database is for the extensions and the job queue's schema, and TEMPORARY is for imports.
  const missing = await runner.manager.query<{ right: string }[]>(
    `SELECT 'CREATE ON DATABASE ' || $1 AS right WHERE NOT has_database_privilege(current_database(), 'CREATE')
       AND ((SELECT count(*) FROM pg_extension WHERE extname IN ${EXTENSIONS}) < 2
         OR NOT EXISTS (SELECT FROM pg_tables WHERE schemaname = 'pgboss'))
     UNION ALL SELECT 'TEMPORARY ON DATABASE ' || $1 WHERE NOT has_database_privilege(current_database(), 'TEMPORARY')
     UNION ALL SELECT 'CREATE ON SCHEMA ' || $2 WHERE NOT has_schema_privilege(current_schema(), 'CREATE')
     UNION ALL SELECT DISTINCT 'USAGE ON SCHEMA ' || extnamespace::regnamespace::text FROM pg_extension
       WHERE extname IN ${EXTENSIONS} AND NOT has_schema_privilege(extnamespace, 'USAGE')`,
    [database, schema],
  );
  if (missing.length === 0) return;
  const grants = missing.map(({ right }) => `  GRANT ${right} TO ${user};`).join('\n');
  throw new UsageError(
    `The user in DATABASE_URL lacks rights. Have an administrator run this in ${database}:\n${grants}`,
  );
}

/** Without a store, only an empty table of TypeORM's shape can be ours: its command line leaves one after a failure. */
async function hasOthersMigrations(runner: QueryRunner): Promise<boolean> {
  const [table] = await runner.manager.query<{ isUsable: boolean }[]>(`
    SELECT pg_has_role(relowner, 'USAGE') AND '{id,name,timestamp}' = ARRAY(
      SELECT attname::text FROM pg_attribute WHERE attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped ORDER BY 1
    ) AS "isUsable" FROM pg_class WHERE oid = ${tableNamed('migrations')}`);
  if (!table) return false;
  return !table.isUsable || (await runner.manager.query<object[]>('SELECT FROM migrations LIMIT 1')).length > 0;
}

/** Lets migrations name the extensions' objects. What they create is bound to those for good, whatever the path. */
export async function reachExtensions(runner: QueryRunner, { extensionSchemas }: Surroundings): Promise<void> {
  const added = extensionSchemas.map((schema) => `, ${schema}`).join('');
  await runner.query(`SELECT set_config('search_path', current_setting('search_path') || $1, true)`, [added]);
}
