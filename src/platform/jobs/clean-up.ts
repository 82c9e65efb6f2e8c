import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Jobs } from './jobs.js';
import type { Attempt } from './queue.js';

const EVERY_MS = 3_600_000;

/** How many rows a task should delete at a time, to keep each transaction short. */
export const CLEAN_UP_BATCH = 5_000;

/** Deletes a batch of old rows, and answers how many. */
type Task = () => Promise<number>;

/** A job that runs the features' clean-up tasks, at each start and then hourly. */
@Injectable()
export class CleanUp {
  private readonly tasks: Task[] = [];

  constructor(
    private readonly database: Database,
    jobs: Jobs,
  ) {
    const queue = jobs.define<object>({
      name: 'clean-up',
      concurrency: 1,
      retry: { retryLimit: 0, retryDelay: 0, retryBackoff: false },
      expireInSeconds: EVERY_MS / 1000,
      pollPauseMs: 60_000,
      handle: (_data, attempt) => this.run(attempt),
    });
    jobs.repeat(CleanUp.name, EVERY_MS, () => database.transaction(() => jobs.enqueue(queue, [{}])));
  }

  add(task: Task): void {
    this.tasks.push(task);
  }

  private async run({ signal }: Attempt): Promise<void> {
    for (const task of this.tasks) {
      while (!signal.aborted && (await this.database.transaction(task)) > 0);
    }
  }
}
