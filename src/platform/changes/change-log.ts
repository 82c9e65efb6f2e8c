import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Sql } from 'sql-template-tag';
import { Database } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import { RequestContext } from '../request-context.js';
import { ChangeSetsRepository, type NewEvent, type NewHistoryEntry } from './change-sets.repository.js';
import type { EventType } from './event-type.js';
import { changesBetween, combined, type Versions } from './field-changes.js';

type EventData = { id?: number; [fact: string]: unknown };

interface Pending {
  events: NewEvent[];
  subjects: Set<string>;
  /** One entry for each record. */
  history: Map<string, NewHistoryEntry>;
}

interface Details extends Versions {
  /** What the caches must drop. For `order.created` with id 7 it is `order:7` by default. */
  subject?: string;
}

/**
 * Records every change as an event and in the history, in the change's own transaction. It tells the caches after the
 * commit and before the writer goes on. No service drops a cache entry itself.
 */
@Injectable()
export class ChangeLog {
  private readonly pending = new WeakMap<Transaction, Pending>();
  private readonly listeners: ((subject: string) => void)[] = [];
  private currentOrigin = randomUUID();

  constructor(
    private readonly database: Database,
    private readonly context: RequestContext,
    private readonly changeSets: ChangeSetsRepository,
  ) {}

  /** Marks the change sets that this process has already announced to itself. */
  get origin(): string {
    return this.currentOrigin;
  }

  /** An event, and with it the history of the record that `data.id` names. */
  record(type: EventType, data: EventData, { subject, ...versions }: Details = {}): void {
    const [resource, action] = type.split('.') as [string, string];
    this.recordEvent(type, data, subject ?? `${resource}:${data.id}`);
    this.note(resource, data.id ?? null, action, versions);
  }

  /** An event whose history is kept elsewhere, as that of stock is in the ledger. */
  recordEvent(type: EventType, data: EventData, subject: string): void {
    const { events, subjects } = this.pendingOfTransaction();
    events.push({ type, actor: this.context.actor, data });
    subjects.add(subject);
  }

  /** History alone. It is stored with the transaction's events, so there must be one. */
  note(resource: string, resourceId: number | null, action: string, versions: Versions = {}): void {
    const { history } = this.pendingOfTransaction();
    const changes = changesBetween(versions);
    if (action === 'updated' && Object.keys(changes).length === 0) return;
    const key = `${resource}:${resourceId}`;
    const earlier = history.get(key);
    if (earlier) earlier.changes = combined(earlier.changes, changes, earlier.action === 'created');
    else history.set(key, { resource, resourceId, action, actor: this.context.actor, changes });
  }

  /** Records one event for each row of `source`, all about records of one `resource`. */
  async recordBulk(type: EventType, source: Sql, resource: string): Promise<void> {
    const subject = `${resource}:*`;
    this.pendingOfTransaction().subjects.add(subject);
    await this.changeSets.insertBulk(type, source, subject, this.origin, this.context.actor);
  }

  /** The history of a bulk write. `source` selects `id`, `action` and `changes`. */
  noteBulk(resource: string, source: Sql): Promise<void> {
    return this.changeSets.insertBulkHistory(resource, source, this.context.actor);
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

    const pending: Pending = { events: [], subjects: new Set(), history: new Map() };
    this.pending.set(transaction, pending);
    transaction.beforeCommit.push(() => {
      const { events, subjects, history } = pending;
      if (events.length > 0) this.changeSets.insert(events, [...subjects], this.origin, [...history.values()]);
    });
    transaction.afterCommit.push((isConfirmed) => {
      // If the connection broke, the commit may still happen later. With a new origin, the poll then reports it to us too.
      if (!isConfirmed) this.currentOrigin = randomUUID();
      this.announce(pending.subjects);
    });
    return pending;
  }
}
