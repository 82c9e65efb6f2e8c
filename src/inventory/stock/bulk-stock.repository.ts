import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { Database } from '../../platform/database/database.js';

/** The stock sheet's rules in SQL, for more changes than fit in memory. bulk-rules.test.ts holds the two together. */
@Injectable()
export class BulkStockRepository {
  constructor(private readonly database: Database) {}

  async book(changes: Sql, locationId: number, actor: string): Promise<void> {
    await this.database.write(sql`
      WITH change AS MATERIALIZED (
        SELECT change.*, level.on_hand AS on_hand_before, products.average_cost, coalesce(products.cost, 0) AS cost
        FROM (${changes}) change JOIN products ON products.id = change.product_id
        LEFT JOIN stock_levels level ON level.product_id = change.product_id AND level.location_id = ${locationId}),
      totals AS (
        UPDATE products SET quantity_in_stock = quantity_in_stock + quantity,
          average_cost = CASE WHEN quantity < 0 THEN products.average_cost
            ELSE (quantity_in_stock * products.average_cost + quantity * change.cost) / (quantity_in_stock + quantity) END
        FROM change WHERE id = product_id AND NOT is_opening),
      new_levels AS (
        INSERT INTO stock_levels (product_id, location_id, on_hand, reserved)
        SELECT product_id, ${locationId}, quantity, 0 FROM change WHERE on_hand_before IS NULL),
      levels AS (
        UPDATE stock_levels level SET on_hand = on_hand + quantity FROM change
        WHERE level.product_id = change.product_id AND location_id = ${locationId} AND on_hand_before IS NOT NULL)
      INSERT INTO stock_movements (product_id, location_id, quantity, kind, unit_cost, on_hand_after, actor, created_at)
      SELECT product_id, ${locationId}, quantity, 'import', CASE WHEN quantity > 0 THEN cost ELSE average_cost END,
        coalesce(on_hand_before, 0) + quantity, ${actor}, date_trunc('milliseconds', statement_timestamp())
      FROM change ORDER BY product_id`);
  }

  /** The data of `stock.changed` for each of `changes`. */
  changedEvents(changes: Sql): Sql {
    return sql`SELECT id AS "productId", sku, trim_scale(quantity_in_stock) AS "quantityInStock",
        trim_scale(quantity_reserved) AS "quantityReserved",
        trim_scale(quantity_in_stock - quantity_reserved) AS "quantityAvailable"
      FROM products JOIN (${changes}) change ON product_id = id ORDER BY id`;
  }

  /** The data of `stock.low` for those of the products that are low now. */
  lowEvents(productIds: Sql): Sql {
    return sql`SELECT id AS "productId", sku, trim_scale(quantity_in_stock - quantity_reserved) AS "quantityAvailable",
        trim_scale(reorder_level) AS "reorderLevel"
      FROM products WHERE is_low_stock AND id IN (${productIds}) ORDER BY id`;
  }
}
