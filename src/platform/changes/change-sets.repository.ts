import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { Database } from '../database/database.js';
import { prepared } from '../database/sql.js';

export interface NewEvent {
  type: string;
  data: object;
}

const BULK_SLICE = 500;

@Injectable()
export class ChangeSetsRepository {
  constructor(private readonly database: Database) {}

  async insert(events: NewEvent[], subjects: string[], origin: string): Promise<void> {
    await this.database.write(
      prepared(sql`INSERT INTO change_sets (event_count, events, subjects, origin, created_at)
        VALUES (${events.length}, ${JSON.stringify(events)}, ${subjects}, ${origin}, clock_timestamp())`),
    );
  }

  /** Stores each row of `source` as the data of an event, without the rows passing through this process. */
  async insertBulk(type: string, source: Sql, subject: string, origin: string): Promise<void> {
    await this.database.write(sql`
      INSERT INTO change_sets (event_count, events, subjects, origin, created_at)
      SELECT count(*), ('[' || string_agg(event, ',') || ']')::json, ${[subject]}, ${origin}, clock_timestamp()
      FROM (SELECT (row_number() OVER () - 1) / ${BULK_SLICE} AS slice,
                   ${`{"type":${JSON.stringify(type)},"data":`} || row_to_json(data)::text || '}' AS event
            FROM (${source}) data) events
      GROUP BY slice ORDER BY slice`);
  }
}
