import { Injectable } from '@nestjs/common';
import sql, { raw, type Sql } from 'sql-template-tag';
import { DEFAULT_LOCATION_ID } from '../../inventory/locations/location.entity.js';
import { AVAILABLE_AT_LEVEL, QUANTITY_AVAILABLE } from '../../inventory/stock/quantities.js';
import { BulkReader, type Rows } from '../../platform/database/bulk-reader.js';
import { allOf, filter } from '../../platform/database/sql.js';
import type { ReorderDto, ReorderLineDto, ReorderOptions } from './reorder.dto.js';

export type ReorderRow = Omit<ReorderDto, 'lines' | 'locationId'> & ReorderLineDto;

/** Each product's units on the orders of the last days: all, or those that were shipped from or are reserved at a location. */
function selectSales(days: number, locationId?: number): Sql {
  const lines = sql`order_lines JOIN orders ON orders.id = order_id WHERE ordered_at > now() - make_interval(days => ${days})`;
  if (locationId === undefined) {
    return sql`
      SELECT coalesce(part."productId", product_id) AS product_id, sum(units * coalesce(part.quantity, 1)) AS units FROM (
        SELECT product_id, components,
          CASE WHEN status IN ('cancelled', 'expired', 'held') THEN quantity_shipped ELSE quantity END - quantity_returned AS units
        FROM ${lines}) line
      LEFT JOIN json_to_recordset(components) AS part ("productId" bigint, quantity numeric) ON true GROUP BY 1`;
  }
  return sql`
    SELECT product_id, greatest(sum(quantity), 0) AS units FROM (SELECT order_lines.id, status FROM ${lines}) line, LATERAL (
      SELECT product_id, -quantity AS quantity FROM stock_movements WHERE order_line_id = line.id AND location_id = ${locationId}
      UNION ALL
      SELECT product_id, quantity FROM all_reservations
      WHERE order_line_id = line.id AND location_id = ${locationId} AND status <> 'held') taken
    GROUP BY 1`;
}

/** A location has the products that have lain there, or that have a reorder level there. */
function selectStock(locationId?: number): Sql {
  if (locationId === undefined) return sql`SELECT ${raw(QUANTITY_AVAILABLE)} AS available, reorder_level AS level`;
  return sql`
    SELECT ${raw(AVAILABLE_AT_LEVEL)} AS available, coalesce(stock_levels.reorder_level, products.reorder_level) AS level
    FROM stock_levels WHERE product_id = products.id AND location_id = ${locationId}`;
}

/** What orders have reserved beyond the stock that can be shipped, since lots have expired or were blocked. */
function selectUncovered(locationId?: number): Sql {
  return sql`
    SELECT product_id, greatest(sum(reserved - on_hand + coalesce(lapsed, 0)), 0)
    FROM stock_levels JOIN locations ON locations.id = location_id LEFT JOIN (
      SELECT product_id, location_id, sum(on_hand) AS lapsed FROM lapsed_lot_levels GROUP BY 1, 2) lots USING (product_id, location_id)
    WHERE is_sellable AND product_id IN (SELECT product_id FROM lapsed_lot_levels)
      AND ${allOf([filter('location_id', '=', locationId)])}
    GROUP BY 1`;
}

@Injectable()
export class ReorderRepository {
  constructor(private readonly reader: BulkReader) {}

  /** A product is due when what it has and expects would be down to its reorder level by the time new stock came. */
  rows({ salesDays = 30, coverDays = 30, supplierId, locationId }: ReorderOptions): Rows<ReorderRow> {
    const statement = sql`
      WITH sold AS (${selectSales(salesDays, locationId)}),
      bought AS (
        SELECT product_id, sum(outstanding) AS units FROM open_purchase_order_lines
        WHERE ${allOf([filter('location_id', '=', locationId)])} GROUP BY 1),
      waiting AS (
        SELECT product_id, sum(quantity) AS units FROM (
          SELECT product_id, quantity FROM backorders
          WHERE ${allOf([filter(`coalesce(location_id, ${DEFAULT_LOCATION_ID})`, '=', locationId)])}
          UNION ALL ${selectUncovered(locationId)}) owed
        GROUP BY 1),
      inputs AS (
        SELECT supplier_id AS "supplierId", suppliers.name AS "supplierName", coalesce(lead_time_days, 0) AS "leadTimeDays",
          products.id AS "productId", sku, products.name, coalesce(cost, round(average_cost, 4)) AS "unitCost",
          stock.available AS "quantityAvailable", coalesce(bought.units, 0) AS "onOrder",
          stock.level AS "reorderLevel", round(coalesce(sold.units, 0) / ${salesDays}, 4) AS "salesPerDay",
          coalesce(waiting.units, 0) AS "quantityBackordered", quantity_step
        FROM products CROSS JOIN LATERAL (${selectStock(locationId)}) stock LEFT JOIN suppliers ON suppliers.id = supplier_id
        LEFT JOIN sold ON sold.product_id = products.id LEFT JOIN bought ON bought.product_id = products.id
        LEFT JOIN waiting ON waiting.product_id = products.id
        WHERE deleted_at IS NULL AND (is_active OR is_component OR waiting.units > 0) AND track_inventory AND NOT is_kit
          AND ${allOf([filter('supplier_id', '=', supplierId)])})
      SELECT "supplierId", "supplierName", "leadTimeDays", "productId", sku, name, "unitCost", "quantityAvailable", "onOrder",
        "reorderLevel", "salesPerDay", "quantityBackordered",
        ceil((floor(gap + "salesPerDay" * ${coverDays}) + 1) / coalesce(quantity_step, 1)) * coalesce(quantity_step, 1) AS quantity
      FROM inputs, LATERAL (
        SELECT "reorderLevel" + "salesPerDay" * "leadTimeDays" + "quantityBackordered" - "quantityAvailable" - "onOrder" AS gap) due
      WHERE gap >= 0 AND "reorderLevel" + "salesPerDay" + "quantityBackordered" > 0
      ORDER BY "supplierId", "productId"`;
    return (consume) => this.reader.scan(statement, consume);
  }
}
