import { Database } from '../database/database.js';
import { asDatabaseFailure, brokenConstraint, isBadValue, isDeadlock, isLockTimeout } from '../database/errors.js';
import { Failure, Unavailable } from '../failures.js';
import { IdempotencyService } from '../idempotency/idempotency.service.js';
import { currentRequest, runAsSystem } from '../scope.js';
import { Slot, type Submission } from './slot.js';

const MAX_QUEUED = 1_000;
const MAX_REQUESTS_IN_BATCH = 100;
/** For the locks that a batch cannot skip. After that, each of its requests waits by itself. */
const LOCK_WAIT_MS = 50;
/** A batch that takes longer, as on a broken connection, no longer holds up the next. */
const TURN_MS = 250;

export interface BatchWork<Input, Output> {
  /** A batch has at most this size, unless it is one request. */
  maxSize: number;
  sizeOf: (input: Input) => number;
  /**
   * Gives each slot its outcome, in the open transaction. Unless it `mayWait`, it postpones those whose rows are locked.
   * Where it may wait, it must not postpone all.
   */
  run: (slots: Slot<Input, Output>[], mayWait: boolean) => Promise<void>;
}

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

  constructor(
    private readonly database: Database,
    private readonly idempotency: IdempotencyService,
    private readonly work: BatchWork<Input, Output>,
  ) {}

  submit(input: Input): Promise<Output> {
    return new Promise((resolve, reject) => {
      if (this.database.transactionIfOpen) throw new Error('A batch cannot be part of another transaction');
      if (this.queue.length >= MAX_QUEUED)
        throw new Unavailable('overloaded', 'Too many requests are waiting for the database.');
      this.queue.push({ input, request: currentRequest(), resolve, reject });
      if (this.isBusy) return;
      this.isBusy = true;
      // The other requests of this turn of the event loop join it.
      runAsSystem(() => setImmediate(() => this.startNext()));
    });
  }

  private startNext(): void {
    const batch = this.take();
    this.isBusy = batch.length > 0;
    if (!this.isBusy) return;
    let hasTurn = true;
    const endTurn = (): void => {
      clearTimeout(timer);
      if (hasTurn) this.startNext();
      hasTurn = false;
    };
    const timer = setTimeout(endTurn, TURN_MS);
    void this.run(batch, false).finally(endTurn);
  }

  private take(): Submission<Input, Output>[] {
    let size = 0;
    const end = this.queue.findIndex(({ input }, index) => {
      size += this.work.sizeOf(input);
      return index === MAX_REQUESTS_IN_BATCH || (index > 0 && size > this.work.maxSize);
    });
    return this.queue.splice(0, end < 0 ? this.queue.length : end);
  }

  private async run(batch: Submission<Input, Output>[], mayWait: boolean): Promise<void> {
    let isCommitSent = false;
    const work = async (): Promise<Slot<Input, Output>[]> => {
      isCommitSent = false;
      const slots = batch.map((submission) => new Slot(submission));
      await this.runOnceEach(slots, mayWait);
      isCommitSent = true;
      return slots;
    };
    try {
      this.answer(await (mayWait ? this.database.transaction(work) : this.database.attempt(work, LOCK_WAIT_MS)));
    } catch (error) {
      const hasGivenWay = !mayWait && (isLockTimeout(error) || isDeadlock(error));
      const triesAlone = hasGivenWay || (batch.length > 1 && isOneRequestsFault(error, isCommitSent));
      for (const submission of batch) {
        if (triesAlone) void this.run([submission], true);
        else submission.reject(error);
      }
    }
  }

  /** Leaves out the repeats of an `Idempotency-Key`, and stores the answers of the others that have one. */
  private async runOnceEach(slots: Slot<Input, Output>[], mayWait: boolean): Promise<void> {
    const keyed = slots.flatMap((slot) =>
      slot.submission.request?.once ? { slot, ...slot.submission.request.once } : [],
    );
    const obstacles = await this.idempotency.claim(keyed.map(({ attempt }) => attempt));
    keyed.forEach(({ slot }, index) => obstacles[index] && (slot.outcome = { error: obstacles[index] }));

    const open = slots.filter(({ outcome }) => !outcome);
    if (open.length > 0) await this.work.run(open, mayWait);
    this.idempotency.save(
      keyed.flatMap(({ slot: { outcome }, attempt, answerOf }) =>
        outcome && 'output' in outcome ? { ...attempt, ...answerOf(outcome.output) } : [],
      ),
    );
  }

  private answer(slots: Slot<Input, Output>[]): void {
    const postponed = new Map<string, Submission<Input, Output>[]>();
    for (const { submission, outcome = { error: new Error('The batch left a request without an outcome') } } of slots) {
      if ('output' in outcome) submission.resolve(outcome.output);
      else if ('error' in outcome) submission.reject(outcome.error);
      else postponed.set(outcome.waitsFor, [...(postponed.get(outcome.waitsFor) ?? []), submission]);
    }
    for (const batch of postponed.values()) void this.run(batch, true);
  }
}
