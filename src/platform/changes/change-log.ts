import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Sql } from 'sql-template-tag';
import { Database } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import { ChangeSetsRepository, type NewEvent } from './change-sets.repository.js';
import type { EventType } from './event-type.js';

interface Pending {
  events: NewEvent[];
  subjects: Set<string>;
}

/**
 * Records every change as an event in the change's own transaction, and tells the caches after the commit and before
 * the writer goes on. No service drops a cache entry itself.
 */
@Injectable()
export class ChangeLog {
  private readonly pending = new WeakMap<Transaction, Pending>();
  private readonly listeners: ((subject: string) => void)[] = [];
  private currentOrigin = randomUUID();

  constructor(
    private readonly database: Database,
    private readonly changeSets: ChangeSetsRepository,
  ) {}

  /** Marks the change sets that this process has already announced to itself. */
  get origin(): string {
    return this.currentOrigin;
  }

  /** The subject of `order.created` with id 7 is `order:7`, unless another is given. */
  record(type: EventType, data: { id?: number; [fact: string]: unknown }, subject?: string): void {
    const { events, subjects } = this.pendingOfTransaction();
    events.push({ type, data });
    subjects.add(subject ?? `${type.split('.')[0]}:${data.id}`);
  }

  /** Records one event for each row of `source`, all about records of one `resource`. */
  async recordBulk(type: EventType, source: Sql, resource: string): Promise<void> {
    const subject = `${resource}:*`;
    this.pendingOfTransaction().subjects.add(subject);
    await this.changeSets.insertBulk(type, source, subject, this.origin);
  }

  subscribe(listener: (subject: string) => void): void {
    this.listeners.push(listener);
  }

  announce(subjects: Iterable<string>): void {
    for (const subject of subjects) for (const listener of this.listeners) listener(subject);
  }

  private pendingOfTransaction(): Pending {
    const transaction = this.database.openTransaction;
    const known = this.pending.get(transaction);
    if (known) return known;

    const pending: Pending = { events: [], subjects: new Set() };
    this.pending.set(transaction, pending);
    transaction.beforeCommit.push(() => {
      if (pending.events.length > 0) this.changeSets.insert(pending.events, [...pending.subjects], this.origin);
    });
    transaction.afterCommit.push((isConfirmed) => {
      // If the connection broke, the commit may still happen later. With a new origin, the poll then reports it to us too.
      if (!isConfirmed) this.currentOrigin = randomUUID();
      this.announce(pending.subjects);
    });
    return pending;
  }
}
