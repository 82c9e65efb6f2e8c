import type pg from 'pg';
import { type DataSource, MigrationExecutor, type QueryRunner } from 'typeorm';
import { setTimeLimit } from '../../platform/database/pool.js';
import { codeOf, messageOf, UsageError } from '../../platform/failures.js';
import { closeToDataApi } from './data-api.js';
import {
  assertCanInstall,
  ownSchemaAdvice,
  reachExtensions,
  readSurroundings,
  type Surroundings,
} from './surroundings.js';

const MIGRATION_TIME_MS = 3_600_000;
/** SQLSTATEs for a table, function or type that already exists. */
const NAME_TAKEN = ['42P07', '42723', '42710'];
const NOT_ALLOWED = '42501';

/** One transaction under an advisory lock: of several processes that start together, one migrates and the rest wait. */
export async function migrate(dataSource: DataSource, functions: string[]): Promise<void> {
  const runner = dataSource.createQueryRunner();
  try {
    setTimeLimit((await runner.connect()) as pg.PoolClient, MIGRATION_TIME_MS);
    await runner.startTransaction('READ COMMITTED');
    await runner.query(`SET LOCAL statement_timeout = ${MIGRATION_TIME_MS}`);
    await runner.query(`SELECT pg_advisory_xact_lock(hashtextextended('inventrack migrations', 0))`);
    const surroundings = await readSurroundings(runner);
    if (!surroundings.storeOwner) await assertCanInstall(runner, surroundings);
    await runPending(dataSource, runner, surroundings).catch((error: unknown) => {
      throw withAdvice(error, surroundings);
    });
    const tables = [...dataSource.entityMetadatas.map(({ tableName }) => tableName), 'migrations', 'typeorm_metadata'];
    await closeToDataApi(runner, tables, functions);
    await runner.commitTransaction();
  } finally {
    await runner.release();
  }
}

async function runPending(dataSource: DataSource, runner: QueryRunner, surroundings: Surroundings): Promise<void> {
  const executor = new MigrationExecutor(dataSource, runner);
  const known = new Set(dataSource.migrations.map((migration) => migration.constructor.name));
  const executed = await executor.getExecutedMigrations();
  const unknown = executed.find(({ name }) => !known.has(name));
  if (unknown) {
    throw new UsageError(
      `The database was migrated by a newer InvenTrack (${unknown.name}). Upgrade. If that migration is another ` +
        `program's, move that program's rows from the table migrations to a table of its own.`,
    );
  }
  if (executed.length === known.size) return;
  await reachExtensions(runner, surroundings);
  await executor.executePendingMigrations();
}

function withAdvice(error: unknown, surroundings: Surroundings): unknown {
  const { user, storeOwner } = surroundings;
  const problem = `The database could not be set up, and was left as it was: ${messageOf(error)}.`;
  if (NAME_TAKEN.includes(codeOf(error) ?? '')) {
    const advice = storeOwner
      ? 'This release needs that name. Rename what has it, or move it to another schema.'
      : `Another program seems to use that name. ${ownSchemaAdvice(surroundings)}`;
    return new UsageError(`${problem} ${advice}`);
  }
  if (codeOf(error) !== NOT_ALLOWED) return error;
  const advice =
    storeOwner && storeOwner !== user
      ? `Put the user ${storeOwner}, who owns the tables, in DATABASE_URL.`
      : `Have an administrator grant that right to the user ${user}.`;
  return new UsageError(`${problem} ${advice}`);
}
