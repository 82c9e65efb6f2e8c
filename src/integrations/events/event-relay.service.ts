import { Injectable } from '@nestjs/common';
import { ChangeFollower } from '../../platform/changes/change-follower.js';
import type { EventType } from '../../platform/changes/event-type.js';
import { Database } from '../../platform/database/database.js';
import { EventsRepository, type StoredEvent } from './events.repository.js';

export type { StoredEvent };

export const RELAY_PAUSE_MS = 200;
const BATCH = 500;

/** Hands each event exactly once to a named consumer, which turns it into jobs. Writers need not know who listens. */
@Injectable()
export class EventRelay {
  /** Saves a transaction for a consumer that is known to be up to date. */
  private readonly positions = new Map<string, number>();

  constructor(
    private readonly database: Database,
    private readonly follower: ChangeFollower,
    private readonly events: EventsRepository,
  ) {}

  get newestEventId(): number {
    return this.follower.lastEventId;
  }

  /** A new consumer starts with the events from now on. With `keepsEvents` it gets them however late it comes. */
  subscribe(consumer: string, { keepsEvents = false } = {}): Promise<void> {
    return this.database.transaction(async () => {
      await this.follower.numberEvents();
      await this.events.addConsumer(consumer, keepsEvents);
    });
  }

  unsubscribe(consumer: string): Promise<void> {
    this.positions.delete(consumer);
    return this.events.removeConsumer(consumer);
  }

  /** Passes on one batch, in the transaction that moves the consumer's position. Answers whether more is waiting. */
  async pass(consumer: string, types: EventType[], handle: (events: StoredEvent[]) => Promise<void>): Promise<boolean> {
    const newest = this.follower.lastEventId;
    if ((this.positions.get(consumer) ?? -1) >= newest) return false;
    const position = await this.database.transaction(async () => {
      const before = await this.events.tryLockConsumer(consumer);
      if (before === undefined || before >= newest) return before;
      const { events, cursor } = await this.events.read(before, newest, types, BATCH);
      if (events.length > 0) await handle(events);
      await this.events.moveConsumer(consumer, cursor);
      return cursor;
    });
    if (position === undefined) return false;
    this.positions.set(consumer, position);
    return position < newest;
  }
}
