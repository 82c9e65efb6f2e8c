import { setTimeout as sleep } from 'node:timers/promises';
import { Database, LONG_LOCK_WAIT_MS } from '../database/database.js';
import {
  asDatabaseFailure,
  brokenConstraint,
  databaseBusy,
  isBadValue,
  isLockConflict,
  isStatementTimeout,
  overloaded,
} from '../database/errors.js';
import { Failure, Unavailable } from '../failures.js';
import { IdempotencyService } from '../idempotency/idempotency.service.js';
import { merged } from '../merged.js';
import { currentRequest, runAsSystem } from '../scope.js';
import { Slot, type Submission } from './slot.js';

const MAX_UNANSWERED = 1_000;
const MAX_REQUESTS_IN_BATCH = 100;
/** For the locks that a batch cannot skip. After that, each of its requests waits by itself. */
const LOCK_WAIT_MS = 50;
/** A batch that takes longer, as on a broken connection, no longer holds up the next. */
const TURN_MS = 250;
/** How long the answers of a committed batch may wait for the next one to send its writes. */
const MAX_HANDOVER_MS = 25;
/** Each takes a connection while it waits for a row. Further requests wait without one, and join a later batch. */
const MAX_WAITING_BATCHES = 4;
const MAX_PAUSE_MS = 500;

export interface Waiting {
  /** The transaction may wait long for a lock, so it must take no row before its turn in the order of locks. */
  isLong: boolean;
  /** The row for which an earlier batch has postponed these requests, and which is now to be waited for. */
  awaitedId?: number;
}

export interface BatchWork<Input, Output> {
  /** A batch has at most this size, unless it is one request. */
  maxSize: number;
  sizeOf: (input: Input) => number;
  /**
   * Gives each slot its outcome, in the open transaction, and postpones those whose rows are locked. It may only read
   * and lock until `screening` has given the repeats their outcomes.
   */
  run: (slots: Slot<Input, Output>[], waiting: Waiting, screening: Promise<void>) => Promise<void>;
}

type Transact = <T>(work: () => Promise<T>) => Promise<T>;

/** Whether one request may have caused the error, and it is certain that nothing was committed. */
function isOneRequestsFault(error: unknown, isCommitSent: boolean): boolean {
  if ((asDatabaseFailure(error) ?? error) instanceof Unavailable) return false;
  return !isCommitSent || error instanceof Failure || isBadValue(error) || brokenConstraint(error) !== undefined;
}

/**
 * Lets requests that arrive together share a transaction. One batch runs at a time, and the next takes all that have
 * come meanwhile, so a lone request waits for nothing. Nobody is answered before the commit.
 */
export class Batcher<Input, Output> {
  private readonly queue: Submission<Input, Output>[] = [];
  private isBusy = false;
  private unanswered = 0;
  private waitingBatches = 0;

  constructor(
    private readonly database: Database,
    private readonly idempotency: IdempotencyService,
    private readonly work: BatchWork<Input, Output>,
  ) {}

  async submit(input: Input): Promise<Output> {
    if (this.database.transactionIfOpen) throw new Error('A batch cannot be part of another transaction');
    if (this.unanswered >= MAX_UNANSWERED) throw overloaded();
    this.unanswered++;
    try {
      return await new Promise((resolve, reject) =>
        this.enqueue({ input, request: currentRequest(), resolve, reject }),
      );
    } finally {
      this.unanswered--;
    }
  }

  private enqueue(submission: Submission<Input, Output>): void {
    this.queue.push(submission);
    if (this.isBusy) return;
    this.isBusy = true;
    // The other requests of this turn of the event loop join it.
    runAsSystem(() => setImmediate(() => this.startNext()));
  }

  /** Calls `onSent` once the batch has only its commit to wait for. */
  private startNext(onSent?: () => void): void {
    const batch = this.take();
    this.isBusy = batch.length > 0;
    if (!this.isBusy) return;
    let hasTurn = true;
    const endTurn = (onNextSent?: () => void): void => {
      clearTimeout(timer);
      if (hasTurn) this.startNext(onNextSent);
      else onNextSent?.();
      hasTurn = false;
    };
    const timer = setTimeout(endTurn, TURN_MS);
    const transact: Transact = async (work) => {
      const result = await this.database.attempt(() => work().finally(onSent), LOCK_WAIT_MS);
      // Answering is this process's work and writing is PostgreSQL's, so the answers wait until both can be done at once.
      if (this.queue.length > 0) await Promise.race([new Promise<void>(endTurn), sleep(MAX_HANDOVER_MS)]);
      return result;
    };
    this.run(batch, { isLong: false }, transact)
      .catch((error: unknown) => {
        for (const submission of batch) {
          if (isLockConflict(error)) this.runAlone(submission).catch(submission.reject);
          else submission.reject(error);
        }
      })
      .finally(endTurn);
  }

  private take(): Submission<Input, Output>[] {
    let size = 0;
    const end = this.queue.findIndex(({ input }, index) => {
      size += this.work.sizeOf(input);
      return index === MAX_REQUESTS_IN_BATCH || (index > 0 && size > this.work.maxSize);
    });
    return this.queue.splice(0, end < 0 ? this.queue.length : end);
  }

  private runAlone(submission: Submission<Input, Output>): Promise<void> {
    return this.run([submission], { isLong: true }, (work) => this.database.transaction(work));
  }

  private async run(batch: Submission<Input, Output>[], waiting: Waiting, transact: Transact): Promise<void> {
    let isCommitSent = false;
    const work = async (): Promise<Slot<Input, Output>[]> => {
      isCommitSent = false;
      const slots = batch.map((submission) => new Slot(submission));
      await this.runOnceEach(slots, waiting);
      isCommitSent = true;
      return slots;
    };
    try {
      this.answer(await transact(work));
    } catch (error) {
      if (batch.length === 1 || !isOneRequestsFault(error, isCommitSent)) throw error;
      // One after another, so that they do not meet each other's locks.
      for (const submission of batch) await this.runAlone(submission).catch(submission.reject);
    }
  }

  /** Leaves out the repeats of an `Idempotency-Key`, and stores the answers of the others that have one. */
  private async runOnceEach(slots: Slot<Input, Output>[], waiting: Waiting): Promise<void> {
    const keyed = slots.flatMap((slot) => {
      const idempotency = slot.submission.request?.idempotency;
      return idempotency ? { slot, ...idempotency } : [];
    });
    const screening = this.idempotency.claim(keyed.map(({ attempt }) => attempt)).then((obstacles) => {
      keyed.forEach(({ slot }, index) => obstacles[index] && (slot.outcome = { error: obstacles[index] }));
    });
    // Repeats are rare, so the work starts in the same round trip. But a repeat must not wait long for what it will not use.
    if (waiting.isLong) await screening;
    const open = slots.filter(({ outcome }) => !outcome);
    await Promise.all([screening, open.length > 0 && this.work.run(open, waiting, screening)]);
    this.idempotency.save(
      keyed.flatMap(({ slot: { outcome }, attempt, answerOf }) =>
        outcome && 'output' in outcome ? merged(attempt, answerOf(outcome.output)) : [],
      ),
    );
  }

  private answer(slots: Slot<Input, Output>[]): void {
    const postponed = new Map<number, Submission<Input, Output>[]>();
    for (const { submission, outcome = { error: new Error('The batch left a request without an outcome') } } of slots) {
      if ('output' in outcome) submission.resolve(outcome.output);
      else if ('error' in outcome) submission.reject(outcome.error);
      else {
        submission.postponedAt ??= Date.now();
        if (outcome.lockedId === undefined) this.requeue(submission);
        else postponed.set(outcome.lockedId, [...(postponed.get(outcome.lockedId) ?? []), submission]);
      }
    }
    for (const [lockedId, batch] of postponed) this.waitFor(lockedId, batch);
  }

  private waitFor(lockedId: number, batch: Submission<Input, Output>[]): void {
    const waitedMs = Date.now() - Math.min(...batch.map(({ postponedAt }) => postponedAt!));
    const requeueAll = (): void => batch.forEach((submission) => this.requeue(submission));
    if (this.waitingBatches >= MAX_WAITING_BATCHES) {
      setTimeout(requeueAll, Math.min(LOCK_WAIT_MS + waitedMs / 2, MAX_PAUSE_MS));
      return;
    }
    this.waitingBatches++;
    const remainingMs = Math.max(LONG_LOCK_WAIT_MS - waitedMs, 1);
    this.run(batch, { isLong: true, awaitedId: lockedId }, (work) => this.database.attempt(work, remainingMs))
      .catch((error: unknown) => {
        if (isLockConflict(error) || isStatementTimeout(error)) requeueAll();
        else for (const { reject } of batch) reject(error);
      })
      .finally(() => this.waitingBatches--);
  }

  private requeue(submission: Submission<Input, Output>): void {
    if (Date.now() - submission.postponedAt! < LONG_LOCK_WAIT_MS) this.enqueue(submission);
    else submission.reject(databaseBusy());
  }
}
