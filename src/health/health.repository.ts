import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { borrow, Database, runOn } from '../platform/database/database.js';

const EXACT_UP_TO = 10_000;

@Injectable()
export class HealthRepository {
  constructor(private readonly database: Database) {}

  /** Counting is as slow as the table is long, so a large one is answered from the planner's statistics. */
  async countProducts(signal: AbortSignal): Promise<number | undefined> {
    const statement = sql`SELECT CASE WHEN count(*) <= ${EXACT_UP_TO} THEN count(*) ELSE greatest(count(*),
            (SELECT reltuples::bigint FROM pg_class WHERE oid = 'products_sku_key'::regclass)) END AS count
          FROM (SELECT FROM products WHERE deleted_at IS NULL LIMIT ${EXACT_UP_TO + 1}) counted`;
    const [row] = await borrow(
      this.database.controlPool,
      (client) => runOn<{ count: number }>(client, statement),
      signal,
    );
    return row?.count;
  }
}
