import { Failure, Unavailable } from '../failures.js';
import { type RequestState, runForRequest } from '../scope.js';

/** What has become of a request in a batch. */
type Outcome<Output> = { output: Output } | { error: unknown } | { lockedId?: number };

/** A request that waits for its answer. */
export interface Submission<Input, Output> {
  input: Input;
  request?: RequestState;
  /** When a batch first left it for later. */
  postponedAt?: number;
  resolve: (output: Output) => void;
  reject: (error: unknown) => void;
}

/** A request's place in one try of a shared transaction. */
export class Slot<Input, Output> {
  outcome?: Outcome<Output>;

  constructor(readonly submission: Submission<Input, Output>) {}

  get input(): Input {
    return this.submission.input;
  }

  /** Runs `work` as this request's caller, who is named in its events and history. */
  readonly asCaller = <T>(work: () => T): T => runForRequest(this.submission.request, work);

  /** Like `asCaller`, but a refusal ends this request alone. So `work` must change nothing before it refuses. */
  async unlessRefused<T>(work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await this.asCaller(work);
    } catch (error) {
      if (!(error instanceof Failure) || error instanceof Unavailable) throw error;
      this.outcome = { error };
      return undefined;
    }
  }

  succeed(output: Output): void {
    this.outcome = { output };
  }

  /** Leaves it to a later batch: one that waits for the row `lockedId`, or else the next. */
  postpone(lockedId?: number): void {
    this.outcome = { lockedId };
  }
}
