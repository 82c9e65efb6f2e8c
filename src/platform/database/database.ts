import type { Pool, PoolClient } from 'pg';
import type { DataSource, EntityManager } from 'typeorm';
import type { PostgresDriver } from 'typeorm/driver/postgres/PostgresDriver.js';
import { currentTransaction, runInTransaction } from '../scope.js';
import { isDeadlock } from './errors.js';
import { cancel, disconnect, keepsSessionState, setLease, STATEMENT_TIMEOUT_MS } from './pool.js';
import { nameOf, type Statement } from './sql.js';
import { Transaction } from './transaction.js';

const MAX_ATTEMPTS = 3;
const LOCK_TIMEOUT_MS = 5_000;
// The isolation level is named because the locking relies on it, whatever the server's default.
const BEGIN = `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = ${LOCK_TIMEOUT_MS};
  SET LOCAL statement_timeout = ${STATEMENT_TIMEOUT_MS}; SET LOCAL idle_in_transaction_session_timeout = 30000`;

export async function runOn<Row>(client: PoolClient, { text, values, isPrepared }: Statement): Promise<Row[]> {
  const name = isPrepared && keepsSessionState(client) ? nameOf(text) : undefined;
  return (await client.query({ name, text, values })).rows as Row[];
}

/** Lends a connection to `use`. If `signal` aborts meanwhile, the server is told to stop and the caller goes on. */
export async function borrow<T>(pool: Pool, use: (client: PoolClient) => Promise<T>, signal?: AbortSignal): Promise<T> {
  const client = await pool.connect();
  let abort = (): void => undefined;
  let wasCancelled = false;
  const aborted = new Promise<never>((_resolve, reject) => {
    abort = () => {
      wasCancelled = true;
      cancel(client);
      // The connection stays open until the server has taken the request, as a pooler needs it to find the query.
      client.connection.stream.once('close', () => client.release(true));
      reject(signal?.reason as Error);
    };
  });
  try {
    signal?.throwIfAborted();
    signal?.addEventListener('abort', abort, { once: true });
    return await Promise.race([use(client), aborted]);
  } finally {
    signal?.removeEventListener('abort', abort);
    if (!wasCancelled) client.release();
  }
}

/** The way to PostgreSQL. Calls join the transaction that is open in the current scope, if there is one. */
export class Database {
  readonly pool: Pool;

  constructor(
    readonly dataSource: DataSource,
    readonly url: string,
  ) {
    this.pool = (dataSource.driver as PostgresDriver).master as Pool;
  }

  get reader(): EntityManager {
    return currentTransaction()?.manager ?? this.dataSource.manager;
  }

  get writer(): EntityManager {
    return this.openTransaction.manager;
  }

  get openTransaction(): Transaction {
    const transaction = currentTransaction();
    if (!transaction?.isOpen) throw new Error('A write needs an open transaction');
    return transaction;
  }

  /** Outside a transaction, `signal` cancels the query. */
  async read<Row>(statement: Statement, signal?: AbortSignal): Promise<Row[]> {
    if (currentTransaction()) return this.write(statement);
    if (signal) return borrow(this.pool, (client) => runOn<Row>(client, statement), signal);
    const client = await this.pool.connect();
    try {
      return await runOn<Row>(client, statement);
    } finally {
      client.release();
    }
  }

  write<Row>(statement: Statement): Promise<Row[]> {
    return runOn(this.openTransaction.client, statement);
  }

  /** For a statement that always yields exactly one row. */
  async writeOne<Row>(statement: Statement): Promise<Row> {
    const [row] = await this.write<Row>(statement);
    if (!row) throw new Error('The statement returned no row');
    return row;
  }

  /** Runs `work` in a transaction, or in the one already open. After a deadlock `work` is run again. */
  async transaction<T>(work: () => Promise<T>): Promise<T> {
    if (currentTransaction()) return work();
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.attempt(work);
      } catch (error) {
        if (!isDeadlock(error) || attempt === MAX_ATTEMPTS) throw error;
      }
    }
  }

  /** Raises the open transaction's time limits, for bulk work. */
  async allowTime(ms: number): Promise<void> {
    const { client } = this.openTransaction;
    setLease(client, ms);
    await client.query(`SET LOCAL statement_timeout = ${ms}; SET LOCAL lock_timeout = ${ms}`);
  }

  async close(): Promise<void> {
    await this.dataSource.destroy();
  }

  private async attempt<T>(work: () => Promise<T>): Promise<T> {
    const runner = this.dataSource.createQueryRunner();
    const client = (await runner.connect()) as PoolClient;
    const transaction = new Transaction(client, runner.manager);
    try {
      await client.query(BEGIN);
      return await runInTransaction(transaction, async () => {
        const result = await work();
        await this.commit(transaction);
        return result;
      });
    } catch (error) {
      await client.query('ROLLBACK').catch(() => disconnect(client));
      throw error;
    } finally {
      transaction.isOpen = false;
      await runner.release();
    }
  }

  private async commit(transaction: Transaction): Promise<void> {
    for (const write of transaction.beforeCommit) await write();
    let isConfirmed = false;
    try {
      // PostgreSQL answers COMMIT with ROLLBACK, and no error, when an earlier statement failed.
      isConfirmed = (await transaction.client.query('COMMIT')).command === 'COMMIT';
      if (!isConfirmed) throw new Error('The transaction had failed before its commit');
    } finally {
      for (const notify of transaction.afterCommit) notify(isConfirmed);
    }
  }
}
