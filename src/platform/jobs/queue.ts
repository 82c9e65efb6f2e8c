/** A kind of job. Handlers must be safe to run twice: after a crash, a job that was under way is run again. */
export interface Queue<Data extends object> {
  name: string;
  /** Jobs at a time, in each process. */
  concurrency: number;
  retry: { retryLimit: number; retryDelay: number; retryBackoff: boolean };
  /** After this long a job counts as lost with its process, and is given out again. */
  expireInSeconds: number;
  handle: (data: Data, attempt: Attempt) => Promise<void>;
}

export interface Attempt {
  isLast: boolean;
  /** Aborts when the process is stopping and can wait no longer. */
  signal: AbortSignal;
}

/** 2 to 4 seconds at first, then doubling with jitter, for at least 36 hours in all. */
export const RETRY_FOR_A_DAY = { retryLimit: 16, retryDelay: 2, retryBackoff: true };
