import { Injectable } from '@nestjs/common';
import sql, { raw, type Sql } from 'sql-template-tag';
import type { StockChange } from '../../inventory/stock/stock-change.js';
import { OPENING_LOT } from '../../inventory/stock/tracking.js';
import { changesInSql } from '../../platform/changes/field-changes.js';
import { Database } from '../../platform/database/database.js';
import { type Finding, firstOf } from '../staging.sql.js';
import { CHANGES_ELSEWHERE, LOT_CHANGES } from './product-plan.sql.js';

const PRODUCTS_AT_A_TIME = 200;

/** A row's product, if it exists. Rows have not been matched yet. */
const WITH_PRODUCT = sql`import_rows staged LEFT JOIN products product ON lower(product.sku) = lower(staged.sku) AND deleted_at IS NULL`;

type LotChange = Omit<StockChange, 'kind'>;
type ChangeRow = Pick<LotChange, 'productId' | 'locationId' | 'quantity'> & {
  code: string | null;
  expiresOn: string | null;
};

/** The lots that a file counts. They leave the staged rows for a table of their own, `import_lots`. */
@Injectable()
export class ProductLotsRepository {
  constructor(private readonly database: Database) {}

  async createTable(): Promise<void> {
    await this.database.write(sql`
      CREATE TEMP TABLE import_lots
        (line integer, key text, product_id bigint, location_id bigint, code text, expires_on date, quantity numeric) ON COMMIT DROP`);
    await this.database.write(sql`ANALYZE import_lots`);
  }

  /** Removes the rows that count a lot at a location again. */
  removeRepeats(): Promise<Finding<{ code: string; firstLine: number }>> {
    return this.database.write(sql`
      WITH named AS (
        SELECT line, lot ->> 'code' AS code, min(line) OVER (PARTITION BY lower(sku), outlet, lot ->> 'code') AS "firstLine"
        FROM import_rows WHERE lot IS NOT NULL),
      removed AS (
        DELETE FROM import_rows USING named WHERE import_rows.line = named.line AND named.line > "firstLine"
        RETURNING named.line, code, "firstLine")
      ${firstOf('removed')}`);
  }

  /** A new product whose rows name lots tracks them. A column of serial numbers may just number the rows, and decides nothing. */
  startTracking(): Promise<Finding<{ sku: string }>> {
    return this.database.write(sql`
      WITH named AS (
        SELECT lower(staged.sku) AS key, min(line) AS line FROM ${WITH_PRODUCT} WHERE product.id IS NULL GROUP BY 1
        HAVING bool_or(lot -> 'isSerial' = 'false') AND count(staged.tracking) = 0 AND bool_and(staged.track_inventory IS NOT false)),
      started AS (
        UPDATE import_rows SET tracking = 'lot' FROM named WHERE import_rows.line = named.line RETURNING import_rows.line, sku)
      ${firstOf('started')}`);
  }

  /** Stock of a new product with lots, for which the file names none, as in our own export. */
  openLots(): Promise<Finding<{ sku: string }>> {
    return this.database.write(sql`
      WITH opened AS (
        UPDATE import_rows SET lot = jsonb_build_object('code', ${OPENING_LOT}::text) WHERE line IN (
          SELECT line FROM ${WITH_PRODUCT}
          WHERE product.id IS NULL AND staged.tracking = 'lot' AND lot IS NULL AND (staged.quantity_in_stock > 0 OR counts IS NOT NULL))
        RETURNING line, sku)
      ${firstOf('opened')}`);
  }

  /**
   * Moves the counts of products with lots to `import_lots`. Returns the rows that name a lot of any other product, whose
   * counts stay plain stock.
   */
  async takeCounts(fallbackId: number): Promise<Finding<{ sku: string }>> {
    await this.database.write(sql`
      WITH tracked AS (
        SELECT lower(staged.sku) AS key, coalesce(min(staged.tracking), min(product.tracking)) AS tracking
        FROM ${WITH_PRODUCT} GROUP BY 1 HAVING coalesce(min(staged.tracking), min(product.tracking)) <> 'none'),
      counted AS (
        SELECT line, key, lot, counts,
          CASE WHEN tracked.tracking = 'serial' AND coalesce(counts, '{}') = '{}' THEN coalesce(quantity_in_stock, 1)
            ELSE quantity_in_stock END AS quantity
        FROM import_rows JOIN tracked ON key = lower(sku) WHERE lot IS NOT NULL),
      emptied AS (UPDATE import_rows SET quantity_in_stock = NULL, counts = NULL WHERE line IN (SELECT line FROM counted))
      INSERT INTO import_lots (line, key, location_id, code, expires_on, quantity)
      SELECT line, counted.key, place.location_id, lot ->> 'code', (lot ->> 'expiresOn')::date, place.quantity
      FROM counted, LATERAL (
        SELECT ${fallbackId}::bigint AS location_id, counted.quantity WHERE counted.quantity IS NOT NULL
        UNION ALL SELECT entry.key::bigint, entry.value::numeric FROM jsonb_each_text(counts) entry) place`);
    return this.database.write(sql`
      WITH plain AS (
        SELECT min(line) AS line, min(sku) AS sku FROM import_rows
        WHERE lot -> 'isSerial' = 'false' AND lower(sku) NOT IN (SELECT key FROM import_lots) GROUP BY lower(sku))
      ${firstOf('plain')}`);
  }

  /** Joins a product's rows for different lots at one location into the first, and adds up their plain stock. */
  mergeRows(): Promise<Finding<{ firstLine: number }>> {
    return this.database.write(sql`
      WITH product AS (
        SELECT lower(sku) AS key, coalesce(outlet, '') AS place, min(line) AS line, sum(quantity_in_stock) AS quantity,
          jsonb_agg(counts) FILTER (WHERE counts IS NOT NULL) AS counts
        FROM import_rows WHERE lot IS NOT NULL GROUP BY 1, 2
        HAVING count(*) > 1 AND count(DISTINCT lot ->> 'code') = count(*) AND count(DISTINCT name) <= 1
          AND coalesce(sum(quantity_in_stock), 0) < 1e11
          AND (NOT bool_or(lot -> 'isSerial' = 'true') OR min(lower(sku)) IN (SELECT key FROM import_lots))),
      kept AS (
        UPDATE import_rows SET quantity_in_stock = quantity, counts = CASE WHEN product.counts IS NOT NULL THEN (
          SELECT coalesce(jsonb_object_agg(id, total), '{}') FROM (
            SELECT entry.key AS id, sum(entry.value::numeric)::text AS total
            FROM jsonb_array_elements(product.counts) AS of_row, jsonb_each_text(of_row) entry GROUP BY 1) sums) END
        FROM product WHERE import_rows.line = product.line),
      merged AS (
        DELETE FROM import_rows USING product
        WHERE lower(sku) = key AND coalesce(outlet, '') = place AND lot IS NOT NULL AND import_rows.line > product.line
        RETURNING import_rows.line, product.line AS "firstLine")
      ${firstOf('merged')}`);
  }

  /** Drops the counts of rows that are about to be refused for repeating a SKU. */
  async dropRepeats(): Promise<void> {
    await this.database.write(sql`
      DELETE FROM import_lots WHERE line IN (
        SELECT line FROM (SELECT line, row_number() OVER (PARTITION BY lower(sku) ORDER BY line) AS turn FROM import_rows) rows
        WHERE turn > 1)`);
  }

  /** Gives each count to the row that is left of its product. Those of one lot at one location are added up. */
  async match(): Promise<void> {
    await this.database.write(sql`
      WITH counted AS (DELETE FROM import_lots RETURNING *)
      INSERT INTO import_lots (line, product_id, location_id, code, expires_on, quantity)
      SELECT staged.line, matched_id, location_id, code, min(min(expires_on)) OVER (PARTITION BY staged.line, code), sum(quantity)
      FROM counted JOIN import_rows staged ON lower(sku) = key LEFT JOIN import_matches ON import_matches.line = staged.line
      GROUP BY 1, 2, 3, 4`);
    await this.database.write(sql`ANALYZE import_lots`);
  }

  async listLocationIds(): Promise<number[]> {
    const rows = await this.database.write<{ id: number }>(sql`SELECT DISTINCT location_id AS id FROM import_lots`);
    return rows.map(({ id }) => id);
  }

  /** Gives the lots that exist the file's expiry. Returns the data of their events, and their history. */
  async redate(): Promise<{ events: Sql; history: Sql }> {
    await this.database.write(sql`
      CREATE TEMP TABLE import_redated ON COMMIT DROP AS
      SELECT DISTINCT lots.id, lots.expires_on AS former, changes.expires_on
      FROM (${LOT_CHANGES}) changes JOIN import_plan USING (line) JOIN lots USING (product_id, code) WHERE is_redated`);
    await this.database.write(
      sql`UPDATE lots SET expires_on = new.expires_on FROM import_redated new WHERE lots.id = new.id`,
    );
    return {
      events: sql`SELECT id, product_id AS "productId", code, is_blocked AS "isBlocked", lots.expires_on AS "expiresOn"
        FROM lots JOIN import_redated USING (id) ORDER BY id`,
      history: sql`SELECT id, 'updated' AS action, ${changesInSql([{ name: 'expiresOn', from: 'former', to: 'expires_on' }])} AS changes
        FROM import_redated`,
    };
  }

  /** What the plan changes in the stock of products with lots. A loss without a lot is left to the stock writer's choice. */
  async *changes(fallbackId: number): AsyncGenerator<LotChange[]> {
    await this.database.write(sql`
      CREATE TEMP TABLE import_lot_changes ON COMMIT DROP AS
      SELECT (dense_rank() OVER (ORDER BY id) - 1) / ${raw(`${PRODUCTS_AT_A_TIME}`)} AS batch, id, changes.* FROM (
        SELECT line, location_id, change, code, expires_on FROM (${LOT_CHANGES}) lots
        UNION ALL SELECT line, location_id, change, NULL, NULL FROM (${CHANGES_ELSEWHERE}) elsewhere
        UNION ALL SELECT line, ${raw(`${fallbackId}`)}, change, NULL, NULL FROM import_plan WHERE change <> 0 AND tracking <> 'none') changes
      JOIN import_plan USING (line) WHERE tracking <> 'none' AND is_moved`);
    await this.database.write(sql`CREATE INDEX ON import_lot_changes (batch)`);

    for (let batch = 0; ; batch++) {
      const rows = await this.database.write<ChangeRow>(sql`
        SELECT id AS "productId", location_id AS "locationId", change AS quantity, code, expires_on AS "expiresOn"
        FROM import_lot_changes WHERE batch = ${batch} ORDER BY id, code`);
      if (rows.length === 0) return;
      yield rows.map(({ code, expiresOn, ...change }) => ({
        ...change,
        lots: code === null ? undefined : [{ code, expiresOn, quantity: change.quantity }],
      }));
    }
  }
}
