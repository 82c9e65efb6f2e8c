import type { PoolClient, QueryConfig, QueryResult } from 'pg';
import { isInFailedTransaction } from './errors.js';
import { disconnect } from './pool.js';

/**
 * An open transaction, which travels in the request's scope. Its connection is pipelined: statements that are issued
 * without waiting for each other run in their order, and cost one round trip together.
 */
export class Transaction {
  /** Last writes, such as the change log's. */
  readonly beforeCommit: (() => void)[] = [];
  /** Run before the caller goes on, also when the connection broke during COMMIT and the outcome is not known. */
  readonly afterCommit: ((isConfirmed: boolean) => void)[] = [];
  private isOpen = true;
  private firstFailure: unknown;
  private readonly unawaited: Promise<unknown>[] = [];

  constructor(private readonly connection: PoolClient) {}

  /**
   * The connection, until COMMIT or ROLLBACK is sent. Code can still be running then, such as another branch of a
   * `Promise.all`, and its next statement would commit on its own. So ask for it anew for each statement.
   */
  get client(): PoolClient {
    if (!this.isOpen) throw new Error('The transaction has ended');
    return this.connection;
  }

  async query(config: QueryConfig): Promise<QueryResult> {
    const { client } = this;
    this.cork();
    try {
      return await client.query(config);
    } catch (error) {
      this.firstFailure ??= error;
      throw error;
    }
  }

  /** Keeps track of a statement that nobody awaits. If it fails, the transaction does. */
  track(statement: Promise<unknown>): void {
    this.unawaited.push(
      statement.then(
        () => undefined,
        (error: unknown) => error,
      ),
    );
  }

  /** Sends what has been issued at once, so that PostgreSQL works on it while this process prepares what follows. */
  flush(): void {
    this.client.connection.stream.uncork();
  }

  async commit(): Promise<void> {
    let isConfirmed = false;
    this.cork();
    for (const write of this.beforeCommit) write();
    this.isOpen = false;
    try {
      // PostgreSQL answers COMMIT with ROLLBACK, and no error, when an earlier statement failed.
      isConfirmed = (await this.connection.query('COMMIT')).command === 'COMMIT';
      if (!isConfirmed) throw new Error('The transaction had failed before its commit', { cause: this.firstFailure });
    } finally {
      for (const notify of this.afterCommit) notify(isConfirmed);
    }
  }

  /** Rolls back after `error`, and returns what really caused it. */
  async rollBack(error: unknown): Promise<unknown> {
    this.isOpen = false;
    await this.connection.query('ROLLBACK').catch(() => disconnect(this.connection));
    // Once a statement has failed, all later ones do, and their errors may be thrown first.
    const unawaitedFailure = (await Promise.all(this.unawaited)).find(
      (failure) => failure && !isInFailedTransaction(failure),
    );
    return unawaitedFailure ?? (isInFailedTransaction(error) ? (this.firstFailure ?? error) : error);
  }

  /** Buffers the socket's writes until the next tick, so that statements issued together leave in one packet. */
  private cork(): void {
    const { stream } = this.connection.connection;
    if (stream.writableCorked) return;
    stream.cork();
    process.nextTick(() => stream.uncork());
  }
}
