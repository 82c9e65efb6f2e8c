import { AsyncLocalStorage } from 'node:async_hooks';
import type { Caller } from './caller.js';
import type { Transaction } from './database/transaction.js';

/** What is known of the request, job or command that the running code serves. */
export interface Work {
  readonly requestId: string;
  readonly ifMatch?: string;
  /** Aborts when nobody waits for the result any more. */
  readonly signal?: AbortSignal;
  caller?: Caller;
  /** Calls `cleanUp` when the request has ended, however it ends. */
  onEnd?(cleanUp: () => void): void;
}

interface Scope {
  work?: Work;
  transaction?: Transaction;
  deadline?: AbortSignal;
}

// One store instead of Nest's request-scoped providers, which rebuild the injection tree for every request.
const storage = new AsyncLocalStorage<Scope>();

export const currentWork = (): Work | undefined => storage.getStore()?.work;
export const currentTransaction = (): Transaction | undefined => storage.getStore()?.transaction;
/** Set when the caller is a customer, who sees only what is theirs. */
export const currentCustomerId = (): number | undefined => currentWork()?.caller?.customerId;
export const currentActor = (): string => currentWork()?.caller?.actor ?? 'system';

/** Cancels the queries of the running code, inside `withDeadline`. */
export const currentDeadline = (): AbortSignal | undefined => storage.getStore()?.deadline;

export function runWithDeadline<T>(deadline: AbortSignal, body: () => T): T {
  return storage.run({ ...storage.getStore(), deadline }, body);
}

export function runAsWork<T>(work: Work, body: () => T): T {
  return storage.run({ work }, body);
}

/** Runs `body` free of the current caller, signal and transaction: for a result that other requests will share. */
export function runShared<T>(body: () => T): T {
  return storage.run({ work: { requestId: currentWork()?.requestId ?? 'shared' } }, body);
}

export function runInTransaction<T>(transaction: Transaction, body: () => T): T {
  return storage.run({ work: currentWork(), transaction }, body);
}
