import { once } from 'node:events';
import limitConcurrency from 'p-limit';
import pg, { type Pool, type PoolClient, type QueryConfig, type QueryResult } from 'pg';
import sql, { raw } from 'sql-template-tag';
import type { DataSource } from 'typeorm';
import type { PostgresDriver } from 'typeorm/driver/postgres/PostgresDriver.js';
import { abortable } from '../deadline.js';
import { currentDeadline, currentTransaction, runInTransaction } from '../scope.js';
import { isDeadlock, isLockConflict } from './errors.js';
import { fetchBatches } from './fetch-batches.js';
import { BoundedPool, cancel, keepsSessionState, setPipelining, setTimeLimit, STATEMENT_TIMEOUT_MS } from './pool.js';
import { nameOf, type Statement } from './sql.js';
import { Transaction } from './transaction.js';
import { routeManagerThrough } from './transactional-manager.js';

const BRIEF_LOCK_WAIT_MS = 300;
export const LONG_LOCK_WAIT_MS = 5_000;
const MAX_LONG_WAITERS = 4;
// The isolation level is named because the locking relies on it, whatever the server's default.
const begin = (
  lockWaitMs: number,
): string => `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = ${lockWaitMs};
  SET LOCAL statement_timeout = ${STATEMENT_TIMEOUT_MS}; SET LOCAL idle_in_transaction_session_timeout = 30000`;

type Query = Pick<Statement, 'text' | 'values' | 'isPrepared'>;

function configOf(client: PoolClient, { text, values, isPrepared }: Query): QueryConfig {
  return { name: isPrepared && keepsSessionState(client) ? nameOf(text) : undefined, text, values };
}

export async function runOn<Row>(client: PoolClient, statement: Statement): Promise<Row[]> {
  return (await client.query(configOf(client, statement))).rows as Row[];
}

async function forEachRow<Row>(client: PoolClient, statement: Statement, take: (row: Row) => void): Promise<void> {
  const failures: unknown[] = [];
  const query = client.query(new pg.Query(configOf(client, statement)));
  query.on('row', (row) => {
    try {
      if (failures.length === 0) take(row as Row);
    } catch (error) {
      failures.push(error);
    }
  });
  await once(query, 'end');
  if (failures.length > 0) throw failures[0];
}

/** Runs `use` with a connection from the pool. If `signal` aborts meanwhile, the server is told to stop and the caller goes on. */
export function withConnection<T>(
  pool: Pool,
  use: (client: PoolClient) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const run = async (client: PoolClient): Promise<T> => {
    let cancelled: Promise<void> | undefined;
    const abort = (): void => void (cancelled = cancel(client));
    try {
      signal?.throwIfAborted();
      signal?.addEventListener('abort', abort);
      return await abortable(use(client), signal);
    } finally {
      signal?.removeEventListener('abort', abort);
      await cancelled;
      client.release();
    }
  };
  return abortable(pool.connect().then(run), signal);
}

/** Runs transactions and written SQL. Calls join the transaction that is open in the current scope, if there is one. */
export class Database {
  readonly pool: Pool;
  private readonly controlPool: Pool;
  /** How many transactions PostgreSQL has ended as deadlocked. With locks taken in their order, there are none. */
  deadlocks = 0;
  private readonly longWaiters = limitConcurrency(MAX_LONG_WAITERS);

  constructor(
    readonly dataSource: DataSource,
    readonly url: string,
  ) {
    this.pool = (dataSource.driver as PostgresDriver).master as Pool;
    this.controlPool = new BoundedPool({ connectionString: url, max: 3, application_name: 'inventrack control' });
    routeManagerThrough(dataSource, {
      query: (text, values) => this.query({ text, values }),
      transaction: (work) => this.transaction(work),
    });
  }

  get transactionIfOpen(): Transaction | undefined {
    return currentTransaction();
  }

  get openTransaction(): Transaction {
    const transaction = currentTransaction();
    if (!transaction) throw new Error('A write needs an open transaction');
    return transaction;
  }

  /** Outside a transaction, `signal` cancels the query. */
  async read<Row>(statement: Statement, signal?: AbortSignal): Promise<Row[]> {
    return (await this.query(statement, signal)).rows as Row[];
  }

  /** Hands each row to `take` as it arrives, and keeps none. In a transaction, all arrive first. */
  async readEach<Row>(statement: Statement, take: (row: Row) => void, signal = currentDeadline()): Promise<void> {
    if (currentTransaction()) return (await this.read<Row>(statement)).forEach((row) => take(row));
    await withConnection(this.pool, (client) => forEachRow(client, statement, take), signal);
  }

  /** The rows of a long read in the open transaction, in batches. Only one such read can be under way. */
  scan<Row>(statement: Statement): AsyncIterable<Row[]> {
    const { client } = this.openTransaction;
    return (async function* () {
      await client.query('SET LOCAL jit = off');
      yield* fetchBatches<Row>(client, statement);
      await client.query('CLOSE scan');
    })();
  }

  /** For a short check that must get through while requests use up the main pool. */
  readOnControlPool<Row>(statement: Statement, signal: AbortSignal): Promise<Row[]> {
    return withConnection(this.controlPool, (client) => runOn<Row>(client, statement), signal);
  }

  async write<Row>(statement: Statement): Promise<Row[]> {
    const transaction = this.openTransaction;
    return (await transaction.query(configOf(transaction.client, statement))).rows as Row[];
  }

  /** A write that is not waited for, and so shares a round trip with what follows. If it fails, the transaction does. */
  writeWithoutWaiting(statement: Statement, throwAsFailure?: (error: unknown) => never): void {
    this.openTransaction.track(this.write(statement).catch(throwAsFailure));
  }

  /** For a statement that always yields exactly one row. */
  async writeOne<Row>(statement: Statement): Promise<Row> {
    const [row] = await this.write<Row>(statement);
    if (!row) throw new Error('The statement returned no row');
    return row;
  }

  /** Waits for the lock of this name, which all processes share, and holds it until the transaction ends. */
  async lock(name: string): Promise<void> {
    await this.write(sql`SELECT pg_advisory_xact_lock(hashtextextended(${`inventrack ${name}`}, 0))`);
  }

  /**
   * Waits until `statement` can have its locks, and gives them back at once. From then on the transaction waits only
   * briefly. No other statement may be under way, since it would be rolled back too.
   */
  async waitForLocksOf(statement: Statement): Promise<void> {
    // The lock's timeout would start again when a waiter ahead of it gives up.
    this.writeWithoutWaiting(
      sql`SAVEPOINT waiting; SELECT set_config('statement_timeout', current_setting('lock_timeout'), true)`,
    );
    await this.write(statement);
    this.writeWithoutWaiting(
      raw(`ROLLBACK TO waiting; RELEASE waiting; SET LOCAL lock_timeout = ${BRIEF_LOCK_WAIT_MS}`),
    );
  }

  /**
   * Runs `work` in a transaction, or in the one already open. `work` may be rolled back and run again, so it must change
   * nothing in memory that it did not make itself.
   */
  async transaction<T>(work: () => Promise<T>): Promise<T> {
    if (currentTransaction()) return work();
    try {
      return await this.attempt(work, BRIEF_LOCK_WAIT_MS);
    } catch (error) {
      if (!isLockConflict(error)) throw error;
      // A long wait, as for an import, is done by a few at a time. Else the waiters would use up the pool, and stop
      // requests that need no lock at all.
      const deadline = Date.now() + LONG_LOCK_WAIT_MS;
      return this.longWaiters(() => this.attemptUntil(deadline, work, error));
    }
  }

  /** One try of a transaction, which fails if it has to wait longer than `lockWaitMs` for a lock. */
  async attempt<T>(work: () => Promise<T>, lockWaitMs: number): Promise<T> {
    const client = await this.pool.connect();
    const transaction = new Transaction(client);
    try {
      setPipelining(client, true);
      transaction.track(transaction.query({ text: begin(lockWaitMs) }));
      return await runInTransaction(transaction, async () => {
        const result = await work();
        await transaction.commit();
        return result;
      });
    } catch (error) {
      const cause = await transaction.rollBack(error);
      if (isDeadlock(cause)) this.deadlocks++;
      throw cause;
    } finally {
      setPipelining(client, false);
      client.release();
    }
  }

  /** Gives the open transaction the time and memory for bulk `work`. An abort cancels it, and so rolls it back. */
  async inBulk<T>(ms: number, signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    const { client } = this.openTransaction;
    let cancelled: Promise<void> | undefined;
    const abort = (): void => void (cancelled = cancel(client));
    setTimeLimit(client, ms);
    await client.query(`SET LOCAL statement_timeout = ${ms}; SET LOCAL lock_timeout = ${ms};
      SET LOCAL work_mem = '64MB'; SET LOCAL jit = off`);
    signal?.throwIfAborted();
    signal?.addEventListener('abort', abort);
    // COPY needs the connection to itself.
    setPipelining(client, false);
    try {
      const result = await work();
      setPipelining(client, true);
      signal?.throwIfAborted();
      return result;
    } finally {
      signal?.removeEventListener('abort', abort);
      await cancelled;
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.dataSource.isInitialized && this.dataSource.destroy(), this.controlPool.end()]);
  }

  private async attemptUntil<T>(deadline: number, work: () => Promise<T>, lastError: unknown): Promise<T> {
    const remainingMs = deadline - Date.now();
    if (remainingMs <= 0) throw lastError;
    try {
      return await this.attempt(work, remainingMs);
    } catch (error) {
      if (!isDeadlock(error)) throw error;
      return this.attemptUntil(deadline, work, error);
    }
  }

  private async query(statement: Query, signal = currentDeadline()): Promise<QueryResult> {
    const transaction = currentTransaction();
    if (transaction) return transaction.query(configOf(transaction.client, statement));
    return withConnection(this.pool, (client) => client.query(configOf(client, statement)), signal);
  }
}
