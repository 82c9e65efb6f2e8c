import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import copyStreams from 'pg-copy-streams';
import sql, { raw, type Sql } from 'sql-template-tag';
import { Database } from '../platform/database/database.js';
import { brokenConstraint } from '../platform/database/errors.js';
import { Conflict } from '../platform/failures.js';
import type { Decimal } from '../platform/numbers/decimal.js';
import { EDITED_COLUMNS, PLANNED_VALUES, selectPlan, STAGED_COLUMNS } from './import-plan.sql.js';
import { MAX_NOTES } from './parser/types.js';

/** The first rows of a finding, each with the number of all. */
export type Finding<Row> = (Row & { line: number; sku: string; total: number })[];

export interface RowFault {
  fault: 'no_name' | 'no_price' | 'insufficient_stock' | 'product_in_use';
  change: Decimal;
  available: Decimal;
}

export interface PlanCounts {
  created: number;
  updated: number;
  unchanged: number;
}

const REPEATS = sql`
  SELECT repeat.line, repeat.sku, first.line AS "firstLine", repeat.spare_sku, first_row.spare_sku AS first_spare_sku
  FROM (SELECT lower(sku) AS key, min(line) AS line FROM import_rows GROUP BY 1 HAVING count(*) > 1) first
  JOIN import_rows first_row ON first_row.line = first.line
  JOIN import_rows repeat ON lower(repeat.sku) = first.key AND repeat.line > first.line`;

const firstOf = (rows: string): Sql =>
  sql`SELECT *, count(*) OVER () AS total FROM ${raw(rows)} ORDER BY line LIMIT ${MAX_NOTES}`;

/** An import's temporary tables, which end with its transaction: the file's rows, their matches, and the plan. */
@Injectable()
export class StagingRepository {
  readonly stockChanges = sql`SELECT id AS product_id, change AS quantity, is_new AS is_opening
    FROM import_plan WHERE change <> 0`;
  readonly notLowBefore = sql`SELECT id FROM import_plan WHERE NOT was_low AND (is_edited OR change <> 0)`;
  readonly created = sql`SELECT id, sku FROM import_plan WHERE is_new ORDER BY id`;
  readonly edited = sql`SELECT id, sku FROM import_plan WHERE is_edited ORDER BY id`;

  constructor(private readonly database: Database) {}

  /** Replaces whatever an earlier pass staged. */
  async stage(rows: Readable): Promise<void> {
    await this.database.write(sql`CREATE TEMP TABLE IF NOT EXISTS import_rows
      (line integer, cleared integer, spare_sku text, spare_name text, ${STAGED_COLUMNS}) ON COMMIT DROP`);
    await this.database.write(sql`TRUNCATE import_rows`);
    await pipeline(rows, this.database.openTransaction.client.query(copyStreams.from('COPY import_rows FROM STDIN')));
    await this.database.write(sql`ANALYZE import_rows (line, sku)`);
  }

  /** Gives its spare SKU to each row that repeats the SKU of a different variant. */
  renameRepeats(): Promise<Finding<{ firstLine: number; newSku: string }>> {
    return this.database.write(sql`
      WITH renamed AS (
        UPDATE import_rows SET sku = repeat.spare_sku FROM (${REPEATS}) repeat
        WHERE import_rows.line = repeat.line AND repeat.spare_sku IS DISTINCT FROM first_spare_sku
          AND repeat.spare_sku IS NOT NULL
        RETURNING repeat.line, repeat.sku, "firstLine", repeat.spare_sku AS "newSku")
      ${firstOf('renamed')}`);
  }

  removeRepeats(): Promise<Finding<{ firstLine: number }>> {
    return this.database.write(sql`
      WITH removed AS (
        DELETE FROM import_rows USING (${REPEATS}) repeat WHERE import_rows.line = repeat.line
        RETURNING repeat.line, repeat.sku, "firstLine")
      ${firstOf('removed')}`);
  }

  /** Two imports that create the same SKUs in another order would deadlock. */
  async lockImports(): Promise<void> {
    await this.database.lock('import');
  }

  /** Finds the products that the rows name. */
  async match(): Promise<void> {
    await this.database.write(sql`
      CREATE TEMP TABLE import_matches ON COMMIT DROP AS
      SELECT line, products.id AS matched_id
      FROM import_rows JOIN products ON lower(products.sku) = lower(import_rows.sku) AND deleted_at IS NULL`);
    await this.database.write(sql`ANALYZE import_matches`);
  }

  /**
   * Locks the products that would change, in id order as the stock writer does. The rows of the others are dropped and
   * counted, so that those products stay on sale throughout.
   */
  async lockChanging(locationId: number, isCountAtLocation: boolean): Promise<number> {
    const { count } = await this.database.writeOne<{ count: number }>(sql`
      WITH locked AS (
        SELECT line FROM (${selectPlan(locationId, isCountAtLocation)}) plan JOIN products USING (id)
        WHERE (is_edited OR change <> 0) AND products.sku = plan.sku AND deleted_at IS NULL
        ORDER BY id FOR NO KEY UPDATE OF products),
      dropped AS (
        DELETE FROM import_rows WHERE line IN (SELECT line FROM import_matches EXCEPT TABLE locked) RETURNING 1)
      SELECT count(*) FROM dropped`);
    return count;
  }

  /** Works out what each row does, and takes out those that break a rule. With `reserveIds`, new products get their ids. */
  async plan(locationId: number, isCountAtLocation: boolean, reserveIds: boolean): Promise<Finding<RowFault>> {
    const newId = reserveIds ? sql`nextval('products_id_seq')` : sql`NULL`;
    await this.database.write(sql`
      CREATE TEMP TABLE import_plan ON COMMIT DROP AS
      SELECT line, coalesce(id, ${newId}) AS id, is_new, sku, ${EDITED_COLUMNS}, is_edited, was_low, change, available, fault
      FROM (${selectPlan(locationId, isCountAtLocation)} ORDER BY line) plan`);
    await this.database.write(sql`ANALYZE import_plan (id, is_new, is_edited, was_low, change)`);
    return this.database.write(sql`
      WITH refused AS (DELETE FROM import_plan WHERE fault IS NOT NULL RETURNING line, sku, fault, change, available)
      ${firstOf('refused')}`);
  }

  count(): Promise<PlanCounts> {
    return this.database.writeOne(sql`
      SELECT count(*) FILTER (WHERE is_new) AS created,
        count(*) FILTER (WHERE NOT is_new AND (is_edited OR change <> 0)) AS updated,
        count(*) FILTER (WHERE NOT is_new AND NOT is_edited AND change = 0) AS unchanged
      FROM import_plan`);
  }

  async writeProducts(): Promise<void> {
    await this.database.write(sql`
      UPDATE products SET (${EDITED_COLUMNS}, updated_at) = (${PLANNED_VALUES}, now())
      FROM import_plan plan WHERE products.id = plan.id AND is_edited`);
    await this.database
      .write(
        sql`INSERT INTO products (id, sku, ${EDITED_COLUMNS}, quantity_in_stock, average_cost)
          SELECT id, sku, ${EDITED_COLUMNS}, change, coalesce(cost, 0) FROM import_plan WHERE is_new`,
      )
      .catch((error: unknown) => {
        if (brokenConstraint(error) !== 'products_sku_key') throw error;
        throw new Conflict('sku_taken', 'One of the new SKUs was created while the import ran. Import the file again.');
      });
  }
}
