import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { BulkReader, type Rows } from '../../platform/database/bulk-reader.js';
import { allOf, filter } from '../../platform/database/sql.js';
import type { ReorderDto, ReorderLineDto, ReorderOptions } from './reorder.dto.js';

export type ReorderRow = Omit<ReorderDto, 'lines'> & ReorderLineDto;

@Injectable()
export class ReorderRepository {
  constructor(private readonly reader: BulkReader) {}

  /** A product is due when what it has and expects would be down to its reorder level by the time new stock came. */
  rows({ salesDays = 30, coverDays = 30, supplierId }: ReorderOptions): Rows<ReorderRow> {
    const statement = sql`
      WITH sold AS (
        SELECT product_id, sum(CASE WHEN status IN ('cancelled', 'expired', 'held') THEN quantity_shipped ELSE quantity END
          - quantity_returned) AS units
        FROM order_lines JOIN orders ON orders.id = order_id
        WHERE ordered_at > now() - make_interval(days => ${salesDays}) GROUP BY 1),
      bought AS (SELECT product_id, sum(outstanding) AS units FROM open_purchase_order_lines GROUP BY 1),
      inputs AS (
        SELECT supplier_id AS "supplierId", suppliers.name AS "supplierName", coalesce(lead_time_days, 0) AS "leadTimeDays",
          products.id AS "productId", sku, products.name, coalesce(cost, round(average_cost, 4)) AS "unitCost",
          quantity_in_stock - quantity_reserved AS "quantityAvailable", coalesce(bought.units, 0) AS "onOrder",
          reorder_level AS "reorderLevel", round(coalesce(sold.units, 0) / ${salesDays}, 4) AS "salesPerDay"
        FROM products LEFT JOIN suppliers ON suppliers.id = supplier_id
        LEFT JOIN sold ON sold.product_id = products.id LEFT JOIN bought ON bought.product_id = products.id
        WHERE deleted_at IS NULL AND is_active AND track_inventory AND ${allOf([filter('supplier_id', '=', supplierId)])})
      SELECT inputs.*, floor(gap + "salesPerDay" * ${coverDays}) + 1 AS quantity
      FROM inputs, LATERAL (SELECT "reorderLevel" + "salesPerDay" * "leadTimeDays" - "quantityAvailable" - "onOrder" AS gap) due
      WHERE gap >= 0 AND "reorderLevel" + "salesPerDay" > 0
      ORDER BY "supplierId", "productId"`;
    return (consume) => this.reader.scan(statement, consume);
  }
}
