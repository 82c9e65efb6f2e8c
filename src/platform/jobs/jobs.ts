import { Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import PgBoss from 'pg-boss';
import { Database } from '../database/database.js';
import { BoundedPool } from '../database/pool.js';
import { messageOf } from '../failures.js';
import { Loop } from '../loop.js';
import { currentTransaction } from '../scope.js';
import { QueueWorker } from './queue-worker.js';
import type { Queue } from './queue.js';

const CONNECTIONS = 4;
const FIND_LOST_JOBS_SECONDS = 3;

export type StoredJob = PgBoss.JobInsert;
type Worker = Pick<Loop, 'wake' | 'stop'>;

/** Durable background work on pg-boss. Every process can enqueue; one that calls `start` also works. */
@Injectable()
export class Jobs implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly pool: BoundedPool;
  private readonly boss: PgBoss;
  private readonly queueNames: string[] = [];
  private readonly starters = new Map<string, () => Worker>();
  private readonly workers = new Map<string, Worker>();
  private isWorking = false;
  private stopped?: Promise<void>;

  constructor(private readonly database: Database) {
    this.pool = new BoundedPool({
      connectionString: database.url,
      max: CONNECTIONS,
      application_name: 'inventrack jobs',
    });
    this.boss = new PgBoss({
      // Inside a transaction pg-boss joins it, so that a job commits with its cause.
      db: {
        executeSql: (text, values) => currentTransaction()?.query({ text, values }) ?? this.pool.query(text, values),
      },
      schedule: false,
      maintenanceIntervalSeconds: FIND_LOST_JOBS_SECONDS,
    });
    this.boss.on('error', (error) => new Logger(Jobs.name).warn(messageOf(error)));
  }

  async onApplicationBootstrap(): Promise<void> {
    await this.boss.start();
    const existing = new Set((await this.boss.getQueues()).map(({ name }) => name));
    for (const name of this.queueNames) if (!existing.has(name)) await this.createQueue(name);
  }

  async onModuleDestroy(): Promise<void> {
    await this.stop();
    await this.boss.stop({ graceful: false });
    await this.pool.end();
  }

  /** Declares a queue that always exists. Call it while the application is being built. */
  define<Data extends object>(queue: Queue<Data>): Queue<Data> {
    this.queueNames.push(queue.name);
    this.work(queue);
    return queue;
  }

  /** Works on a queue whenever this process works at all. */
  work<Data extends object>(queue: Queue<Data>): void {
    this.add(queue.name, () => new QueueWorker(this.boss, queue));
  }

  /** Repeats `step` whenever this process works at all. */
  repeat(name: string, pauseMs: number, step: () => Promise<boolean | void>): void {
    this.add(name, () => new Loop(name, pauseMs, step));
  }

  createQueue(name: string): Promise<void> {
    return this.database.transaction(async () => {
      // Each queue is a table partition, and two being attached at once can deadlock.
      await this.database.lock('queues');
      await this.boss.createQueue(name);
    });
  }

  /** Needs an open transaction: the jobs exist only if it commits. */
  async enqueue<Data extends object>(queue: Queue<Data>, items: Data[], startAfter?: Date): Promise<void> {
    const { name, retry, expireInSeconds } = queue;
    if (items.length === 0) return;
    this.database.openTransaction.afterCommit.push(() => startAfter ?? this.workers.get(name)?.wake());
    await this.boss.insert(items.map((data) => ({ name, data, startAfter, expireInSeconds, ...retry })));
  }

  /** Enqueues the jobs of a backup. */
  async restore(jobs: StoredJob[]): Promise<void> {
    await this.boss.insert(jobs);
  }

  /** Drops the jobs that are waiting in a queue. */
  purge(name: string): Promise<void> {
    return this.boss.purgeQueue(name);
  }

  start(): void {
    this.isWorking = true;
    for (const [name, start] of this.starters) if (!this.workers.has(name)) this.workers.set(name, start());
  }

  stop(): Promise<void> {
    this.isWorking = false;
    return (this.stopped ??= Promise.all([...this.workers.values()].map((worker) => worker.stop())).then(
      () => undefined,
    ));
  }

  private add(name: string, start: () => Worker): void {
    if (this.starters.has(name)) return;
    this.starters.set(name, start);
    if (this.isWorking) this.workers.set(name, start());
  }
}
