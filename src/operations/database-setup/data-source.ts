import type { Type } from '@nestjs/common';
import pg from 'pg';
import { DataSource, DefaultNamingStrategy, type MigrationInterface, type Table } from 'typeorm';
import { Database } from '../../platform/database/database.js';
import { BoundedPool } from '../../platform/database/pool.js';
import { snakeCase } from '../../platform/database/sql.js';
import { codeOf, messageOf, UsageError } from '../../platform/failures.js';
import { migrate } from './migrate.js';

const MIN_SERVER_VERSION = 15;
const UNTRUSTED_CERTIFICATE = /SELF_SIGNED_CERT|UNABLE_TO_(VERIFY_LEAF_SIGNATURE|GET_ISSUER_CERT)/;

export interface Schema {
  entities: Type[];
  migrations: Type<MigrationInterface>[];
  /** The signatures of the SQL functions that the migrations create. */
  functions: string[];
}

/** snake_case columns, and the constraint names that PostgreSQL itself would choose. */
class PostgresNaming extends DefaultNamingStrategy {
  override columnName(propertyName: string, customName?: string): string {
    return customName ?? snakeCase(propertyName);
  }

  override joinColumnName(relation: string, referencedColumn: string): string {
    return `${snakeCase(relation)}_${snakeCase(referencedColumn)}`;
  }

  override primaryKeyName(table: Table | string): string {
    return `${this.getTableName(table)}_pkey`;
  }

  override foreignKeyName(table: Table | string, columns: string[]): string {
    return `${this.getTableName(table)}_${columns.join('_')}_fkey`;
  }
}

export function createDataSource(url: string, { entities, migrations }: Schema, poolSize?: number): DataSource {
  return new DataSource({
    type: 'postgres',
    driver: { ...pg, native: undefined, Pool: BoundedPool },
    url,
    poolSize,
    applicationName: 'inventrack',
    namingStrategy: new PostgresNaming(),
    installExtensions: false,
    entities,
    migrations,
  });
}

/** Connects, and leaves the schema as it is. */
export async function connectDatabase(url: string, schema: Schema, poolSize: number): Promise<Database> {
  const dataSource = createDataSource(url, schema, poolSize);
  await dataSource.initialize().catch((error: Error) => {
    const cause = error.cause ?? error;
    const advice = UNTRUSTED_CERTIFICATE.test(codeOf(cause) ?? '')
      ? ". Add the parameter sslrootcert, with the path of a PEM file that holds the server's CA certificate."
      : '';
    throw new UsageError(`Cannot connect to the database (see DATABASE_URL): ${messageOf(cause)}${advice}`);
  });
  return new Database(dataSource, url);
}

/** Connects, and brings the schema up to date. */
export async function openDatabase(url: string, schema: Schema, poolSize: number): Promise<Database> {
  const database = await connectDatabase(url, schema, poolSize);
  try {
    await assertSuitable(database.dataSource);
    await migrate(database.dataSource, schema.functions);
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
