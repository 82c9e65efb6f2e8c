import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { Database } from '../database/database.js';
import { prepared } from '../database/sql.js';
import type { EventType } from './event-type.js';
import type { HistoryEntry } from './history-entry.entity.js';

export interface NewEvent {
  type: EventType;
  actor: string;
  data: object;
}

export type NewHistoryEntry = Omit<HistoryEntry, 'id' | 'createdAt'>;

export interface RecentChanges {
  lastEventId: number;
  hasUnnumbered: boolean;
  /** What other processes have changed, whether or not their events have ids yet. */
  subjects: string[];
}

const BULK_SLICE = 500;
const NUMBERING_BATCH = 10_000;
/** Beyond this, dropping every cache entry is quicker than reading which ones changed. */
const MAX_EVENTS_BEHIND = 20_000;

@Injectable()
export class ChangeSetsRepository {
  constructor(private readonly database: Database) {}

  /** One statement, so that the history costs an order no further one. */
  insert(events: NewEvent[], subjects: string[], origin: string, history: NewHistoryEntry[]): void {
    const types = [...new Set(events.map(({ type }) => type))];
    this.database.writeWithoutWaiting(
      prepared(sql`
        WITH noted AS (
          INSERT INTO history (resource, resource_id, action, actor, changes, created_at)
          SELECT *, clock_timestamp() FROM json_to_recordset(${JSON.stringify(history)})
            AS entry (resource text, "resourceId" bigint, action text, actor text, changes json))
        INSERT INTO change_sets (event_count, events, types, subjects, origin, created_at)
        VALUES (${events.length}, ${JSON.stringify(events)}, ${types}, ${subjects}, ${origin}, clock_timestamp())`),
    );
  }

  /** Stores each row of `source` as the data of an event, without the rows passing through this process. */
  async insertBulk(type: EventType, source: Sql, subject: string, origin: string, actor: string): Promise<void> {
    await this.database.write(sql`
      INSERT INTO change_sets (event_count, events, types, subjects, origin, created_at)
      SELECT count(*), ('[' || string_agg(event, ',') || ']')::json, ${[type]}, ${[subject]}, ${origin}, clock_timestamp()
      FROM (SELECT (row_number() OVER () - 1) / ${BULK_SLICE} AS slice,
                   ${`{"type":${JSON.stringify(type)},"actor":${JSON.stringify(actor)},"data":`} || row_to_json(data)::text || '}' AS event
            FROM (${source}) data) events
      GROUP BY slice ORDER BY slice`);
  }

  async insertBulkHistory(resource: string, source: Sql, actor: string): Promise<void> {
    await this.database.write(sql`
      INSERT INTO history (resource, resource_id, action, actor, changes, created_at)
      SELECT ${resource}, id, action, ${actor}, changes, statement_timestamp() FROM (${source}) entries`);
  }

  /** All that has been committed since event `after`, in one snapshot. */
  async readChangesSince(after: number, ownOrigin: string, signal: AbortSignal): Promise<RecentChanges> {
    const statement = sql`
      SELECT last_event_id AS "lastEventId",
        (SELECT true FROM change_sets WHERE last_event_id IS NULL ORDER BY id LIMIT 1) IS NOT NULL AS "hasUnnumbered",
        CASE WHEN ${after}::bigint NOT BETWEEN greatest(pruned_through, last_event_id - ${MAX_EVENTS_BEHIND}) AND last_event_id
          THEN '{*}' ELSE ARRAY(
            SELECT DISTINCT unnest(subjects) FROM (
              (SELECT subjects, origin FROM change_sets WHERE last_event_id > ${after} AND last_event_id <= event_counter.last_event_id ORDER BY last_event_id)
              UNION ALL (SELECT subjects, origin FROM change_sets WHERE last_event_id IS NULL ORDER BY id)) recent
            WHERE origin <> ${ownOrigin}) END AS subjects
      FROM event_counter`;
    const [recent] = await this.database.readOnControlPool<RecentChanges>(prepared(statement), signal);
    return recent!;
  }

  async hasUnnumbered(): Promise<boolean> {
    const rows = await this.database.read(sql`SELECT FROM change_sets WHERE last_event_id IS NULL ORDER BY id LIMIT 1`);
    return rows.length > 0;
  }

  /** Gives ids to the events that have been committed. One that commits later gets later ids, so there is no gap. */
  async numberEvents(): Promise<void> {
    this.database.writeWithoutWaiting(sql`SELECT FROM event_counter FOR UPDATE`);
    await this.database.write(sql`
      WITH batch AS (
        SELECT id, (SELECT last_event_id FROM event_counter) + sum(event_count) OVER (ORDER BY id) AS last_event_id
        FROM (SELECT id, event_count FROM change_sets WHERE last_event_id IS NULL ORDER BY id LIMIT ${NUMBERING_BATCH}) oldest),
      numbered AS (
        UPDATE change_sets SET last_event_id = batch.last_event_id FROM batch
        WHERE change_sets.id = batch.id AND change_sets.id = ANY(ARRAY(SELECT id FROM batch)))
      UPDATE event_counter SET last_event_id = coalesce((SELECT max(last_event_id) FROM batch), last_event_id)`);
  }
}
