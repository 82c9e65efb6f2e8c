import { Logger } from '@nestjs/common';
import PgBoss from 'pg-boss';
import type { Database } from '../database/database.js';
import { BoundedPool } from '../database/pool.js';
import { messageOf } from '../failures.js';
import { currentTransaction } from '../scope.js';
import type { Retry } from './queue.js';

const CONNECTIONS = 4;
const FIND_LOST_JOBS_SECONDS = 5;
/** By default pg-boss drops a job that has waited for 14 days, such as one from a backup. */
const KEEP_FOR_GOOD = '9999-01-01T00:00:00Z';

export interface NewJob extends Retry {
  name: string;
  data: object;
  startAfter?: Date | string;
  expireInSeconds: number;
}

export type Job<Data> = PgBoss.JobWithMetadata<Data>;

/** The jobs in pg-boss's tables. Inside a transaction every call joins it, so that a job commits with its cause. */
export class JobStore {
  private readonly pool: BoundedPool;
  private readonly boss: PgBoss;

  constructor(private readonly database: Database) {
    this.pool = new BoundedPool({
      connectionString: database.url,
      max: CONNECTIONS,
      application_name: 'inventrack jobs',
    });
    this.boss = new PgBoss({
      db: { executeSql: (text, values) => this.executeSql(text, values) },
      schedule: false,
      maintenanceIntervalSeconds: FIND_LOST_JOBS_SECONDS,
    });
    this.boss.on('error', (error) => new Logger(JobStore.name).warn(messageOf(error)));
  }

  async open(queueNames: string[] = []): Promise<void> {
    await this.boss.start();
    const existing = new Set((await this.boss.getQueues()).map(({ name }) => name));
    for (const name of queueNames) if (!existing.has(name)) await this.createQueue(name);
  }

  async close(): Promise<void> {
    await this.boss.stop({ graceful: false });
    await this.pool.end();
  }

  createQueue(name: string): Promise<void> {
    return this.database.transaction(async () => {
      // Each queue is a table partition, and two being attached at once can deadlock.
      await this.database.lock('queues');
      await this.boss.createQueue(name);
    });
  }

  async insert(jobs: NewJob[]): Promise<void> {
    await this.boss.insert(jobs.map((job) => ({ ...job, keepUntil: KEEP_FOR_GOOD })));
  }

  /** Takes jobs that are due. pg-boss would answer a database error with an empty list, so the error is caught first. */
  async take<Data>(name: string, batchSize: number): Promise<Job<Data>[]> {
    let statement: Promise<{ rows: unknown[] }> | undefined;
    const db: PgBoss.Db = { executeSql: (text, values) => (statement = this.executeSql(text, values)) };
    const jobs = await this.boss.fetch<Data>(name, { batchSize, includeMetadata: true, db });
    await statement;
    return jobs;
  }

  async fail({ name, id }: Job<unknown>, error: unknown): Promise<void> {
    await this.boss.fail(name, id, { message: messageOf(error) });
  }

  async delete({ name, id }: Job<unknown>): Promise<void> {
    await this.boss.deleteJob(name, id);
  }

  replace(job: Job<unknown>, successor: NewJob): Promise<void> {
    return this.database.transaction(async () => {
      await this.delete(job);
      await this.insert([successor]);
    });
  }

  /** Drops the jobs that are waiting in a queue. */
  purge(name: string): Promise<void> {
    return this.boss.purgeQueue(name);
  }

  private executeSql(text: string, values: unknown[]): Promise<{ rows: unknown[] }> {
    return currentTransaction()?.query({ text, values }) ?? this.pool.query(text, values);
  }
}
