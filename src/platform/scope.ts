import { AsyncLocalStorage } from 'node:async_hooks';
import type { Caller } from './caller.js';
import type { Transaction } from './database/transaction.js';
import type { Answer, Attempt } from './idempotency/attempt.js';

/** What is known of the request, job or command that the running code serves. */
export interface RequestState {
  readonly requestId: string;
  readonly ifMatch?: string;
  /** Aborts when nobody waits for the result any more. */
  readonly signal?: AbortSignal;
  caller?: Caller;
  /** Set where the request's `Idempotency-Key` is left to the transaction that it will share. */
  idempotency?: { attempt: Attempt; answerOf: (result: unknown) => Answer };
  /** Calls `cleanUp` when the request has ended, however it ends. */
  onEnd?(cleanUp: () => void): void;
}

interface Scope {
  request?: RequestState;
  transaction?: Transaction;
  deadline?: AbortSignal;
}

// Only the platform reads this. Features inject `RequestContext`.
const storage = new AsyncLocalStorage<Scope>();

export const currentRequest = (): RequestState | undefined => storage.getStore()?.request;
export const currentTransaction = (): Transaction | undefined => storage.getStore()?.transaction;
/** Cancels the queries of the running code, inside `withDeadline`. */
export const currentDeadline = (): AbortSignal | undefined => storage.getStore()?.deadline;

export function runWithDeadline<T>(deadline: AbortSignal, body: () => T): T {
  return storage.run({ ...storage.getStore(), deadline }, body);
}

export function runInRequest<T>(request: RequestState, body: () => T): T {
  return storage.run({ request }, body);
}

/** Runs `body` free of the current caller, signal and transaction: for a result that other requests will share. */
export function runAsSystem<T>(body: () => T): T {
  return storage.run({ request: { requestId: currentRequest()?.requestId ?? 'shared' } }, body);
}

export function runInTransaction<T>(transaction: Transaction, body: () => T): T {
  return storage.run({ request: currentRequest(), transaction }, body);
}

/** Runs `body` for another request, in the transaction that is open. */
export function runForRequest<T>(request: RequestState | undefined, body: () => T): T {
  return storage.run({ request, transaction: currentTransaction() }, body);
}
