/** A kind of job. Handlers must be safe to run twice: after a crash, a job that was under way is run again. */
export interface Queue<Data extends object> {
  name: string;
  /** Jobs at a time, in each process. */
  concurrency: number;
  retry: Retry;
  /** After this long a job counts as lost with its process, and is given out again. */
  expireInSeconds: number;
  /** How often to look for jobs that have come due or were stored by another process. A second by default. */
  pollPauseMs?: number;
  handle: (data: Data, attempt: Attempt) => Promise<void>;
}

export interface Retry {
  retryLimit: number;
  /** In seconds. With `retryBackoff` it doubles for each retry. */
  retryDelay: number;
  retryBackoff: boolean;
}

export interface Attempt {
  isFirst: boolean;
  isLast: boolean;
  /** Aborts when the process is stopping and can wait no longer. */
  signal: AbortSignal;
}

/** 2 to 4 seconds at first, then doubling with jitter, for at least 36 hours in all. */
export const RETRY_FOR_A_DAY: Retry = { retryLimit: 16, retryDelay: 2, retryBackoff: true };

/** The end of a schedule, for a new job that takes the place of one which has been tried before. */
export function withRetriesLeft({ retryLimit, retryDelay, retryBackoff }: Retry, left: number): Retry {
  return {
    retryLimit: left,
    retryDelay: retryBackoff ? retryDelay * 2 ** (retryLimit - left) : retryDelay,
    retryBackoff,
  };
}

/** Fails a job like any error, but with a say in its retry: the least wait, or the part of the work that is left. */
export class RetryLater<Data extends object> extends Error {
  constructor(
    message: string,
    readonly next: { afterSeconds?: number; data?: Data },
  ) {
    super(message);
  }
}
