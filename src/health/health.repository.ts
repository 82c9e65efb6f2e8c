import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '../platform/database/database.js';

const EXACT_UP_TO = 10_000;

@Injectable()
export class HealthRepository {
  constructor(private readonly database: Database) {}

  /** Counting is as slow as the table is long, so a large one is answered from the planner's statistics. */
  async countProducts(signal: AbortSignal): Promise<number | undefined> {
    const [row] = await this.database.read<{ count: number }>(
      sql`SELECT CASE WHEN count(*) <= ${EXACT_UP_TO} THEN count(*) ELSE greatest(count(*),
            (SELECT reltuples::bigint FROM pg_class WHERE oid = 'products_sku_key'::regclass)) END AS count
          FROM (SELECT FROM products WHERE deleted_at IS NULL LIMIT ${EXACT_UP_TO + 1}) counted`,
      signal,
    );
    return row?.count;
  }
}
