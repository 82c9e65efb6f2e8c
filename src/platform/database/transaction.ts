import type { PoolClient } from 'pg';
import type { EntityManager } from 'typeorm';

/** An open transaction, which travels in the request's scope. */
export class Transaction {
  /** Last writes, such as the change log's. */
  readonly beforeCommit: (() => Promise<unknown>)[] = [];
  /** Run before the caller goes on, also when the connection broke during COMMIT and the outcome is not known. */
  readonly afterCommit: ((isConfirmed: boolean) => void)[] = [];
  isOpen = true;

  constructor(
    readonly client: PoolClient,
    readonly manager: EntityManager,
  ) {}
}
