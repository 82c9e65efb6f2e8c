import type { PoolClient } from 'pg';
import type { EntityManager } from 'typeorm';
import { isAftermath } from './errors.js';

/**
 * An open transaction, which travels in the request's scope. Its connection is pipelined: statements that are issued
 * without waiting for each other run in their order, and cost one round trip together.
 */
export class Transaction {
  /** Last writes, such as the change log's. */
  readonly beforeCommit: (() => void)[] = [];
  /** Run before the caller goes on, also when the connection broke during COMMIT and the outcome is not known. */
  readonly afterCommit: ((isConfirmed: boolean) => void)[] = [];
  isOpen = true;

  private firstFailure: unknown;
  private readonly unawaited: Promise<unknown>[] = [];

  constructor(
    readonly client: PoolClient,
    readonly manager: EntityManager,
  ) {}

  /** Holds back what is written to the socket until the running code has nothing more to add. */
  gather(): void {
    const { stream } = this.client.connection;
    if (stream.writableCorked) return;
    stream.cork();
    process.nextTick(() => stream.uncork());
  }

  /** Takes over a statement whose result is not needed. If it fails, the transaction does. */
  leave(statement: Promise<unknown>): void {
    this.unawaited.push(
      statement.then(
        () => undefined,
        (error: unknown) => error,
      ),
    );
  }

  /** Notes the failure of a statement that somebody waits for, and passes it on. */
  readonly noteFailure = (error: unknown): never => {
    this.firstFailure ??= error;
    throw error;
  };

  /** Once a statement has failed, all later ones do, and may be heard of sooner. Only the first tells why. */
  async findCause(error: unknown): Promise<unknown> {
    const unheard = (await Promise.all(this.unawaited)).find((failure) => failure && !isAftermath(failure));
    return unheard ?? (isAftermath(error) ? (this.firstFailure ?? error) : error);
  }

  async commit(): Promise<void> {
    let isConfirmed = false;
    this.gather();
    for (const write of this.beforeCommit) write();
    try {
      // PostgreSQL answers COMMIT with ROLLBACK, and no error, when an earlier statement failed.
      isConfirmed = (await this.client.query('COMMIT')).command === 'COMMIT';
      if (!isConfirmed) throw new Error('The transaction had failed before its commit');
    } finally {
      for (const notify of this.afterCommit) notify(isConfirmed);
    }
  }
}
