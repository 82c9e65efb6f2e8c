import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { Repository } from 'typeorm';
import { EventCounter } from '../../platform/changes/change-set.entity.js';
import type { EventType } from '../../platform/changes/event-type.js';
import { Database } from '../../platform/database/database.js';
import { EventConsumer } from './event-consumer.entity.js';
import type { EventDto } from './event.dto.js';

export interface StoredEvent extends EventDto {
  /** Identifies the event across stores and restores, which its id does not. */
  fingerprint: string;
}

export interface Slice {
  events: StoredEvent[];
  /** The last event that was looked at, wanted or not. */
  cursor: number;
}

interface StoredSet {
  lastEventId: number;
  createdAt: Date;
  fingerprint: string;
  events: (Pick<EventDto, 'type' | 'data'> & { actor?: string })[];
}

@Injectable()
export class EventsRepository {
  constructor(
    private readonly database: Database,
    @InjectRepository(EventCounter) private readonly counter: Repository<EventCounter>,
    @InjectRepository(EventConsumer) private readonly consumers: Repository<EventConsumer>,
  ) {}

  readCounter(): Promise<EventCounter> {
    return this.counter.findOneByOrFail({ id: 1 });
  }

  /** Up to `limit` events of these types, with ids above `after` and up to `through`. */
  async read(after: number, through: number, types: EventType[], limit: number): Promise<Slice> {
    // Only as many sets are opened as it takes to reach the limit: one may hold thousands of events.
    const sets = await this.database.read<StoredSet>(sql`
      SELECT last_event_id AS "lastEventId", created_at AS "createdAt", events,
        concat_ws(' ', origin, id, extract(epoch FROM created_at)) AS fingerprint FROM (
        SELECT *, sum(unread) OVER (ORDER BY last_event_id) - unread AS before FROM (
          SELECT *, least(event_count, last_event_id - ${after}) AS unread FROM change_sets
          WHERE last_event_id > ${after} AND last_event_id <= ${through} AND types && ${types}
          ORDER BY last_event_id LIMIT ${limit}) sets) counted
      WHERE before < ${limit} ORDER BY last_event_id`);
    const seen = sets
      .flatMap(({ lastEventId, createdAt, events, fingerprint }) =>
        events.map(({ type, data, actor = null }, index) => ({
          id: lastEventId - events.length + index + 1,
          type,
          createdAt,
          data,
          actor,
          fingerprint: `${fingerprint} ${index}`,
        })),
      )
      .filter(({ id }) => id > after)
      .slice(0, limit);
    const cursor = seen[limit - 1]?.id ?? through;
    return { events: seen.filter(({ type }) => types.includes(type)), cursor };
  }

  /** Deletes from the front only, so that what remains has no gap. */
  async deleteOlderThan(days: number, limit: number): Promise<number> {
    const { count } = await this.database.writeOne<{ count: number }>(sql`
      WITH front AS (
        SELECT id, bool_and(created_at < now() - make_interval(days => ${days})) OVER (ORDER BY last_event_id) AS is_old
        FROM (SELECT * FROM change_sets WHERE last_event_id IS NOT NULL ORDER BY last_event_id LIMIT ${limit}) oldest
        WHERE last_event_id <= ALL (SELECT last_event_id FROM event_consumers WHERE keeps_events)),
      deleted AS (DELETE FROM change_sets WHERE id IN (SELECT id FROM front WHERE is_old) RETURNING last_event_id)
      UPDATE event_counter SET pruned_through = greatest(pruned_through, (SELECT max(last_event_id) FROM deleted))
      RETURNING (SELECT count(*) FROM deleted)`);
    return count;
  }

  async addConsumer(name: string, keepsEvents: boolean): Promise<void> {
    await this.database.write(sql`
      INSERT INTO event_consumers (name, keeps_events, last_event_id)
      SELECT ${name}, ${keepsEvents}, last_event_id FROM event_counter ON CONFLICT DO NOTHING`);
  }

  async removeConsumer(name: string): Promise<void> {
    await this.consumers.delete({ name });
  }

  /** The consumer's position, unless another process is serving it. */
  async tryLockConsumer(name: string): Promise<number | undefined> {
    const lock = { mode: 'pessimistic_write', onLocked: 'skip_locked' } as const;
    return (await this.consumers.findOne({ where: { name }, lock }))?.lastEventId;
  }

  async moveConsumer(name: string, lastEventId: number): Promise<void> {
    await this.consumers.update({ name }, { lastEventId });
  }
}
