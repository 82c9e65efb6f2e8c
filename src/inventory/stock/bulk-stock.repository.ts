import { Injectable } from '@nestjs/common';
import sql, { raw, type Sql } from 'sql-template-tag';
import { Database } from '../../platform/database/database.js';
import { QUANTITY_AVAILABLE, QUANTITY_IN_STOCK, QUANTITY_RESERVED, QUANTITY_UNSELLABLE } from './quantities.js';

const selectChanged = (products: Sql): Sql => sql`
  SELECT id AS "productId", sku, trim_scale(${raw(QUANTITY_IN_STOCK)}) AS "quantityInStock",
    trim_scale(${raw(QUANTITY_RESERVED)}) AS "quantityReserved", trim_scale(${raw(QUANTITY_AVAILABLE)}) AS "quantityAvailable",
    trim_scale(${raw(QUANTITY_UNSELLABLE)}) AS "quantityUnsellable"
  FROM products JOIN (${products}) change ON product_id = id ORDER BY id`;

/** The stock sheet's rules in SQL, for more changes than fit in memory. bulk-rules.test.ts holds the two together. */
@Injectable()
export class BulkStockRepository {
  constructor(private readonly database: Database) {}

  async book(changes: Sql, locationId: number, actor: string): Promise<void> {
    await this.database.write(sql`
      WITH change AS MATERIALIZED (
        SELECT change.*, level.on_hand AS on_hand_before, products.average_cost, products.cost IS NULL AS takes_average,
          coalesce(products.cost, products.average_cost) AS cost,
          (SELECT is_sellable FROM locations WHERE id = ${locationId}) AS is_sellable
        FROM (${changes}) change JOIN products ON products.id = change.product_id
        LEFT JOIN stock_levels level ON level.product_id = change.product_id AND level.location_id = ${locationId}),
      totals AS (
        UPDATE products SET quantity_in_stock = quantity_in_stock + CASE WHEN is_opening THEN 0 ELSE quantity END,
          quantity_set_aside = quantity_set_aside + CASE WHEN is_sellable THEN 0 ELSE quantity END,
          average_cost = CASE WHEN quantity < 0 OR is_opening THEN products.average_cost
            ELSE (quantity_in_stock * products.average_cost + quantity * change.cost) / (quantity_in_stock + quantity) END
        FROM change WHERE id = product_id AND NOT (is_opening AND is_sellable)),
      new_levels AS (
        INSERT INTO stock_levels (product_id, location_id, on_hand, reserved)
        SELECT product_id, ${locationId}, quantity, 0 FROM change WHERE on_hand_before IS NULL),
      levels AS (
        UPDATE stock_levels level SET on_hand = on_hand + quantity FROM change
        WHERE level.product_id = change.product_id AND location_id = ${locationId} AND on_hand_before IS NOT NULL)
      INSERT INTO stock_movements (product_id, location_id, quantity, kind, unit_cost, on_hand_after, actor, created_at,
        is_count, takes_average, own_cost)
      SELECT product_id, ${locationId}, quantity, 'import', CASE WHEN quantity > 0 THEN cost ELSE average_cost END,
        coalesce(on_hand_before, 0) + quantity, ${actor}, date_trunc('milliseconds', statement_timestamp()),
        true, quantity > 0 AND takes_average, CASE WHEN quantity > 0 AND takes_average AND cost > 0 THEN 0 END
      FROM change ORDER BY product_id`);
  }

  /** The data of `stock.changed` for each of `changes`, and for the kits that they are part of. */
  changedEvents(changes: Sql): Sql {
    return selectChanged(sql`
      SELECT product_id FROM (${changes}) change
      UNION ALL SELECT DISTINCT kit_id FROM kit_components WHERE product_id IN (${changes})`);
  }

  readKitEvents(componentIds: number[]): Promise<{ productId: number }[]> {
    return this.database.write(
      selectChanged(
        sql`SELECT DISTINCT kit_id AS product_id FROM kit_components WHERE product_id = ANY(${componentIds})`,
      ),
    );
  }

  /** The next of these products that orders wait for. */
  async findAwaited(products: Sql, afterId: number, limit: number): Promise<number[]> {
    const rows = await this.database.write<{ id: number }>(sql`
      SELECT DISTINCT product_id AS id FROM backorders WHERE product_id > ${afterId} AND product_id IN (${products})
      ORDER BY 1 LIMIT ${limit}`);
    return rows.map(({ id }) => id);
  }

  /** The data of `stock.low` for those of the products that are low now. */
  lowEvents(productIds: Sql): Sql {
    return sql`SELECT id AS "productId", sku, trim_scale(${raw(QUANTITY_AVAILABLE)}) AS "quantityAvailable",
        trim_scale(reorder_level) AS "reorderLevel"
      FROM products WHERE is_low_stock AND id IN (${productIds}) ORDER BY id`;
  }
}
