import { Logger } from '@nestjs/common';
import { messageOf } from '../failures.js';
import { Loop } from '../loop.js';
import { runInRequest } from '../scope.js';
import type { Job, JobStore } from './job-store.js';
import { type Queue, RetryLater, withRetriesLeft } from './queue.js';

const POLL_PAUSE_MS = 1_000;
const GRACE_MS = 5_000;

/** Takes jobs from pg-boss as slots come free. pg-boss's own `work` would hold up a whole batch for the slowest job in it. */
export class QueueWorker<Data extends object> {
  private readonly logger = new Logger(QueueWorker.name);
  private readonly running = new Map<Promise<void>, AbortController>();
  private readonly loop: Loop;

  constructor(
    private readonly store: JobStore,
    private readonly queue: Queue<Data>,
  ) {
    this.loop = new Loop(`Queue ${queue.name}`, queue.pollPauseMs ?? POLL_PAUSE_MS, () => this.takeJobs());
  }

  wake(): void {
    this.loop.wake();
  }

  /** Jobs under way get a few seconds to finish. The rest are aborted, which hands them back to the queue. */
  async stop(): Promise<void> {
    await this.loop.stop();
    const abortAll = (): void => this.running.forEach((job) => job.abort(new Error('The process is stopping')));
    const deadline = setTimeout(abortAll, GRACE_MS);
    await Promise.all(this.running.keys());
    clearTimeout(deadline);
  }

  private async takeJobs(): Promise<void> {
    const batchSize = this.queue.concurrency - this.running.size;
    if (batchSize === 0) return;
    for (const job of await this.store.take<Data>(this.queue.name, batchSize)) {
      const controller = new AbortController();
      const task = this.run(job, controller.signal)
        .catch((error: unknown) =>
          this.logger.warn(`Job ${job.id} will run again once it expires: ${messageOf(error)}`),
        )
        .finally(() => {
          this.running.delete(task);
          this.loop.wake();
        });
      this.running.set(task, controller);
    }
  }

  private run(job: Job<Data>, signal: AbortSignal): Promise<void> {
    const { id, name, data, retryCount, retryLimit } = job;
    const retriesLeft = retryLimit - retryCount;
    const attempt = { isFirst: retriesLeft >= this.queue.retry.retryLimit, isLast: retriesLeft <= 0, signal };
    return runInRequest({ requestId: id, signal }, async () => {
      try {
        await this.queue.handle(data, attempt);
      } catch (error) {
        this.logger.warn(`A job of ${name} failed, with ${retriesLeft} retries left: ${messageOf(error)}`);
        if (attempt.isLast || !(error instanceof RetryLater)) return this.store.fail(job, error);
        return this.retryAsAsked(job, retriesLeft, error as RetryLater<Data>);
      }
      await this.store.delete(job);
    });
  }

  /** pg-boss cannot change a job, so a new one takes its place and the rest of its schedule. */
  private retryAsAsked(job: Job<Data>, retriesLeft: number, { next }: RetryLater<Data>): Promise<void> {
    const { name, retry, expireInSeconds } = this.queue;
    const usualWait = withRetriesLeft(retry, retriesLeft).retryDelay * (1 + Math.random());
    const startAfter = new Date(Date.now() + Math.max(usualWait, next.afterSeconds ?? 0) * 1000);
    const data = next.data ?? job.data;
    return this.store.replace(job, {
      name,
      data,
      startAfter,
      expireInSeconds,
      ...withRetriesLeft(retry, retriesLeft - 1),
    });
  }
}
