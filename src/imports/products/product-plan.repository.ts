import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { changesInSql } from '../../platform/changes/field-changes.js';
import { Database } from '../../platform/database/database.js';
import { brokenConstraint } from '../../platform/database/errors.js';
import { Conflict } from '../../platform/failures.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import type { PlanCounts } from '../import-report.js';
import { MAX_NOTES } from '../parser/types.js';
import { type Finding, firstOf, PREVIEWED_RECORDS } from '../staging.sql.js';
import {
  CHANGES_ELSEWHERE,
  EDITED_COLUMNS,
  PLANNED_VALUES,
  plannedChanges,
  PREVIEWED_VALUES,
  selectPlan,
  type StockPlace,
} from './product-plan.sql.js';

export interface RowFault {
  sku: string;
  fault:
    | 'no_name'
    | 'no_price'
    | 'insufficient_stock'
    | 'product_in_use'
    | 'is_kit'
    | 'has_stock'
    | 'untracked_lots'
    | 'lot_required'
    | 'serial_twice'
    | 'off_step';
  change: Decimal;
  available: Decimal;
}

/** What an import does to each product, in a temporary table, and the writes that carry it out. */
@Injectable()
export class ProductPlanRepository {
  readonly moved = sql`SELECT id AS product_id FROM import_plan WHERE is_moved`;
  readonly notLowBefore = sql`SELECT id FROM import_plan WHERE NOT was_low AND (is_edited OR is_moved)`;
  readonly created = sql`SELECT id, sku FROM import_plan WHERE is_new ORDER BY id`;
  readonly edited = sql`SELECT id, sku FROM import_plan WHERE is_edited ORDER BY id`;
  readonly newSuppliers = sql`SELECT id FROM import_suppliers ORDER BY id`;
  /** It compares with the products, so it must be read before they are written. */
  readonly history = sql`
    SELECT id, 'created' AS action, ${plannedChanges(true)} AS changes FROM import_plan plan WHERE is_new
    UNION ALL SELECT id, 'updated', ${plannedChanges(false)} FROM import_plan plan JOIN products product USING (id)
    WHERE NOT is_new AND (is_edited OR plan.quantity_in_stock <> product.quantity_in_stock)`;
  readonly supplierHistory = sql`
    SELECT id, 'created' AS action, ${changesInSql([{ name: 'name', from: 'NULL', to: 'name' }])} AS changes FROM import_suppliers`;
  /** The changes at the import's own location. Those of columns that name a location are booked apart. */
  readonly changes = sql`SELECT id AS product_id, change AS quantity, is_new AS is_opening
    FROM import_plan WHERE change <> 0 AND tracking = 'none'`;

  constructor(private readonly database: Database) {}

  changesAt(locationId: number): Sql {
    return sql`SELECT id AS product_id, changes.change AS quantity, false AS is_opening
      FROM (${CHANGES_ELSEWHERE}) changes JOIN import_plan USING (line) WHERE location_id = ${locationId} AND tracking = 'none'`;
  }

  /** The first products as they would be stored, those that do not change included. */
  async preview(place: StockPlace): Promise<object[]> {
    const { records } = await this.database.writeOne<{ records: object[] }>(sql`
      SELECT coalesce(json_agg(record), '[]') AS records FROM (
        SELECT sku, ${PREVIEWED_VALUES}, quantity_in_stock AS "quantityInStock",
          coalesce((SELECT name FROM suppliers WHERE suppliers.id = supplier_id), supplier) AS supplier
        FROM (${selectPlan(place)}) plan
        WHERE fault IS NULL
          AND line <= (SELECT max(line) FROM (SELECT line FROM import_rows ORDER BY line LIMIT ${MAX_NOTES}) first)
        ORDER BY line LIMIT ${PREVIEWED_RECORDS}) record`);
    return records;
  }

  /**
   * Locks the products that would change, in id order as the stock writer does. The rows of the others are dropped and
   * counted, so that those products stay on sale throughout.
   */
  async lockChanging(place: StockPlace): Promise<number> {
    const { count } = await this.database.writeOne<{ count: number }>(sql`
      WITH locked AS (
        SELECT line FROM (${selectPlan(place)}) plan JOIN products USING (id)
        WHERE (is_edited OR is_moved) AND products.sku = plan.sku AND deleted_at IS NULL
        ORDER BY id FOR NO KEY UPDATE OF products),
      dropped AS (
        DELETE FROM import_rows WHERE line IN (SELECT line FROM import_matches EXCEPT TABLE locked) RETURNING 1)
      SELECT count(*) FROM dropped`);
    return count;
  }

  /** Works out what each row does. With `reserveIds`, new products get their ids. */
  async create(place: StockPlace, reserveIds: boolean): Promise<void> {
    const newId = reserveIds ? sql`nextval('products_id_seq')` : sql`NULL`;
    await this.database.write(sql`
      CREATE TEMP TABLE import_plan ON COMMIT DROP AS
      SELECT line, coalesce(id, ${newId}) AS id, is_new, sku, ${EDITED_COLUMNS}, supplier, is_edited, is_moved,
        was_low, quantity_in_stock, change, short_change, available, fault
      FROM (${selectPlan(place)} ORDER BY line) plan`);
    await this.database.write(sql`ANALYZE import_plan (id, is_new, is_edited, is_moved, was_low, change)`);
  }

  /** Takes out the rows of a stock file that have no SKU, and whose derived one names no product. */
  removeUnknown(): Promise<Finding> {
    return this.database.write(sql`
      WITH unknown AS (DELETE FROM import_plan WHERE fault = 'unknown' RETURNING line) ${firstOf('unknown')}`);
  }

  removeFaulty(): Promise<Finding<RowFault>> {
    return this.database.write(sql`
      WITH refused AS (
        DELETE FROM import_plan WHERE fault IS NOT NULL RETURNING line, sku, fault, short_change AS change, available)
      ${firstOf('refused')}`);
  }

  /** The first line that names each supplier which the store lacks. */
  findNewSuppliers(): Promise<Finding<{ name: string }>> {
    return this.database.write(sql`
      WITH missing AS (
        SELECT min(line) AS line, (array_agg(supplier ORDER BY line))[1] AS name
        FROM import_plan WHERE supplier_id < 0 GROUP BY lower(supplier))
      ${firstOf('missing')}`);
  }

  count(): Promise<PlanCounts> {
    return this.database.writeOne(sql`
      SELECT count(*) FILTER (WHERE is_new) AS created,
        count(*) FILTER (WHERE NOT is_new AND (is_edited OR is_moved)) AS updated,
        count(*) FILTER (WHERE NOT is_new AND NOT is_edited AND NOT is_moved) AS unchanged
      FROM import_plan`);
  }

  /** Creates the suppliers that the planned products name and the store lacks. Returns whether there were any. */
  async createSuppliers(): Promise<boolean> {
    await this.database.write(sql`
      CREATE TEMP TABLE import_suppliers ON COMMIT DROP AS
      WITH created AS (
        INSERT INTO suppliers (name)
        SELECT (array_agg(supplier ORDER BY line))[1] FROM import_plan WHERE supplier_id < 0
        GROUP BY lower(supplier) ORDER BY min(line)
        RETURNING id, name)
      TABLE created`);
    const { count } = await this.database.writeOne<{ count: number }>(sql`SELECT count(*) FROM import_suppliers`);
    if (count === 0) return false;
    await this.database.write(sql`
      UPDATE import_plan SET supplier_id = created.id FROM import_suppliers created
      WHERE supplier_id < 0 AND lower(supplier) = lower(created.name)`);
    return true;
  }

  async writeProducts(): Promise<void> {
    await this.database.write(sql`
      UPDATE products SET (${EDITED_COLUMNS}, updated_at) = (${PLANNED_VALUES}, now())
      FROM import_plan plan WHERE products.id = plan.id AND is_edited`);
    await this.database
      .write(
        sql`INSERT INTO products (id, sku, ${EDITED_COLUMNS}, quantity_in_stock, average_cost)
          SELECT id, sku, ${EDITED_COLUMNS}, change, CASE WHEN change > 0 THEN coalesce(cost, 0) ELSE 0 END
          FROM import_plan WHERE is_new`,
      )
      .catch((error: unknown) => {
        if (brokenConstraint(error) !== 'products_sku_key') throw error;
        throw new Conflict('sku_taken', 'One of the new SKUs was created while the import ran. Import the file again.');
      });
  }
}
