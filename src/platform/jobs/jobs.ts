import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Loop } from '../loop.js';
import { JobStore } from './job-store.js';
import { QueueWorker } from './queue-worker.js';
import type { Queue } from './queue.js';

type Worker = Pick<Loop, 'wake' | 'stop'>;

/** Durable background work on pg-boss. Every process can enqueue jobs, and one that calls `start` also runs them. */
@Injectable()
export class Jobs implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly store: JobStore;
  private readonly queueNames: string[] = [];
  private readonly starters = new Map<string, () => Worker>();
  private readonly workers = new Map<string, Worker>();
  private isWorking = false;
  private stopped?: Promise<void>;

  constructor(private readonly database: Database) {
    this.store = new JobStore(database);
  }

  onApplicationBootstrap(): Promise<void> {
    return this.store.open(this.queueNames);
  }

  async onModuleDestroy(): Promise<void> {
    await this.stop();
    await this.store.close();
  }

  /** Declares a queue that always exists. Call it while the application is being built. */
  define<Data extends object>(queue: Queue<Data>): Queue<Data> {
    this.queueNames.push(queue.name);
    this.work(queue);
    return queue;
  }

  /** Runs a queue's jobs, if this process runs jobs. */
  work<Data extends object>(queue: Queue<Data>): void {
    this.add(queue.name, () => new QueueWorker(this.store, queue));
  }

  /** Repeats `step`, if this process runs jobs. */
  repeat(name: string, pauseMs: number, step: () => Promise<boolean | void>): void {
    this.add(name, () => new Loop(name, pauseMs, step));
  }

  createQueue(name: string): Promise<void> {
    return this.store.createQueue(name);
  }

  /** Needs an open transaction: the jobs exist only if it commits. */
  async enqueue<Data extends object>(queue: Queue<Data>, items: Data[], startAfter?: Date): Promise<void> {
    const { name, retry, expireInSeconds } = queue;
    if (items.length === 0) return;
    this.database.openTransaction.afterCommit.push(() => startAfter ?? this.workers.get(name)?.wake());
    await this.store.insert(items.map((data) => ({ name, data, startAfter, expireInSeconds, ...retry })));
  }

  /** Drops the jobs that are waiting in a queue. */
  purge(name: string): Promise<void> {
    return this.store.purge(name);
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
