import { Logger } from '@nestjs/common';
import type PgBoss from 'pg-boss';
import { messageOf } from '../failures.js';
import { Loop } from '../loop.js';
import { runAsWork } from '../scope.js';
import type { Queue } from './queue.js';

const POLL_PAUSE_MS = 1_000;
const GRACE_MS = 5_000;

/** Takes jobs from pg-boss as slots come free. Its own `work` would hold up a whole batch for the slowest job in it. */
export class QueueWorker<Data extends object> {
  private readonly logger = new Logger(QueueWorker.name);
  private readonly running = new Map<Promise<void>, AbortController>();
  private readonly loop: Loop;

  constructor(
    private readonly boss: PgBoss,
    private readonly queue: Queue<Data>,
  ) {
    this.loop = new Loop(`Queue ${queue.name}`, POLL_PAUSE_MS, () => this.takeJobs());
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
    for (const job of await this.boss.fetch<Data>(this.queue.name, { batchSize, includeMetadata: true })) {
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

  private run(
    { id, name, data, retryCount, retryLimit }: PgBoss.JobWithMetadata<Data>,
    signal: AbortSignal,
  ): Promise<void> {
    return runAsWork({ requestId: id, signal }, async () => {
      try {
        await this.queue.handle(data, { isLast: retryCount >= retryLimit, signal });
      } catch (error) {
        this.logger.warn(`A job of ${name} failed on try ${retryCount + 1}: ${messageOf(error)}`);
        return this.boss.fail(name, id, { message: messageOf(error) });
      }
      await this.boss.deleteJob(name, id);
    });
  }
}
