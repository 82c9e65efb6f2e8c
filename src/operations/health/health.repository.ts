import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '../../platform/database/database.js';

const EXACT_UP_TO = 10_000;

interface DatabaseState {
  recordCount: number;
  isReadOnly: boolean;
}

@Injectable()
export class HealthRepository {
  constructor(private readonly database: Database) {}

  /** Counting is as slow as the table is long, so a large one is answered from the planner's statistics. */
  async readState(signal: AbortSignal): Promise<DatabaseState> {
    const statement = sql`SELECT CASE WHEN count(*) <= ${EXACT_UP_TO} THEN count(*) ELSE greatest(count(*),
            (SELECT reltuples::bigint FROM pg_class WHERE oid = 'products_sku_key'::regclass)) END AS "recordCount",
            current_setting('transaction_read_only')::boolean AS "isReadOnly"
          FROM (SELECT FROM products WHERE deleted_at IS NULL LIMIT ${EXACT_UP_TO + 1}) counted`;
    const [row] = await this.database.readOnControlPool<DatabaseState>(statement, signal);
    return row!;
  }

  /** Writes a megabyte to the database's disk, and keeps none of it. */
  async tryWrite(signal: AbortSignal): Promise<void> {
    const statement = sql`CREATE TEMPORARY TABLE trial_write ON COMMIT DROP AS
      SELECT repeat('x', 1000) FROM generate_series(1, 1000)`;
    await this.database.readOnControlPool(statement, signal);
  }
}
