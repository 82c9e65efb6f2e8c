import type { Type } from '@nestjs/common';
import pg from 'pg';
import { DataSource, DefaultNamingStrategy, MigrationExecutor, type MigrationInterface, type Table } from 'typeorm';
import { messageOf, UsageError } from '../failures.js';
import { Database } from './database.js';
import { BoundedPool, setLease } from './pool.js';
import { snakeCase } from './sql.js';

const MIN_SERVER_VERSION = 15;
const MIGRATION_TIME_MS = 3_600_000;

export interface Schema {
  entities: Type[];
  migrations: Type<MigrationInterface>[];
}

/** snake_case columns, and the constraint names that PostgreSQL itself would choose. */
class PostgresNaming extends DefaultNamingStrategy {
  override columnName(propertyName: string, customName?: string): string {
    return customName ?? snakeCase(propertyName);
  }

  override primaryKeyName(table: Table | string): string {
    return `${this.getTableName(table)}_pkey`;
  }

  override foreignKeyName(table: Table | string, columns: string[]): string {
    return `${this.getTableName(table)}_${columns.join('_')}_fkey`;
  }
}

export function createDataSource(url: string, schema: Schema, poolSize?: number): DataSource {
  return new DataSource({
    type: 'postgres',
    driver: { ...pg, native: undefined, Pool: BoundedPool },
    url,
    poolSize,
    applicationName: 'inventrack',
    namingStrategy: new PostgresNaming(),
    installExtensions: false,
    ...schema,
  });
}

/** Connects, and leaves the schema as it is. */
export async function connectDatabase(url: string, schema: Schema, poolSize: number): Promise<Database> {
  const dataSource = createDataSource(url, schema, poolSize);
  await dataSource.initialize().catch((error: Error) => {
    throw new UsageError(`Cannot connect to the database (see DATABASE_URL): ${messageOf(error.cause ?? error)}`);
  });
  return new Database(dataSource, url);
}

/** Connects, and brings the schema up to date. */
export async function openDatabase(url: string, schema: Schema, poolSize: number): Promise<Database> {
  const database = await connectDatabase(url, schema, poolSize);
  try {
    await assertSuitable(database.dataSource);
    await migrate(database.dataSource);
  } catch (error) {
    await database.close();
    throw error;
  }
  return database;
}

async function assertSuitable(dataSource: DataSource): Promise<void> {
  const [{ version, encoding }] = await dataSource.query<[{ version: number; encoding: string }]>(
    `SELECT current_setting('server_version_num')::int / 10000 AS version, current_setting('server_encoding') AS encoding`,
  );
  if (version < MIN_SERVER_VERSION) {
    throw new UsageError(`DATABASE_URL names PostgreSQL ${version}; ${MIN_SERVER_VERSION} or later is needed.`);
  }
  if (encoding !== 'UTF8') throw new UsageError(`DATABASE_URL names a database in ${encoding}; UTF8 is needed.`);
}

/** One transaction under an advisory lock: of several processes that start together, one migrates and the rest wait. */
async function migrate(dataSource: DataSource): Promise<void> {
  const runner = dataSource.createQueryRunner();
  try {
    setLease((await runner.connect()) as pg.PoolClient, MIGRATION_TIME_MS);
    await runner.startTransaction('READ COMMITTED');
    await runner.query(`SET LOCAL statement_timeout = ${MIGRATION_TIME_MS}`);
    await runner.query(`SELECT pg_advisory_xact_lock(hashtextextended('inventrack migrations', 0))`);
    const executor = new MigrationExecutor(dataSource, runner);
    const known = new Set(dataSource.migrations.map((migration) => migration.constructor.name));
    const unknown = (await executor.getExecutedMigrations()).find(({ name }) => !known.has(name));
    if (unknown) throw new UsageError(`The database was migrated by a newer InvenTrack (${unknown.name}). Upgrade.`);
    await executor.executePendingMigrations();
    await runner.commitTransaction();
  } finally {
    await runner.release();
  }
}
