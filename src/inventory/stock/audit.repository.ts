import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { BulkReader } from '../../platform/database/bulk-reader.js';
import type { MismatchDto } from './stock.dto.js';

@Injectable()
export class AuditRepository {
  constructor(private readonly reader: BulkReader) {}

  /** One statement, and so one snapshot: sales that go on meanwhile cannot look like a mismatch. */
  findMismatches(limit: number): Promise<MismatchDto[]> {
    return this.reader.read(sql`
      WITH moved AS (SELECT product_id, location_id, sum(quantity) AS quantity FROM stock_movements GROUP BY 1, 2),
      held AS (SELECT product_id, location_id, sum(quantity) AS quantity FROM all_reservations GROUP BY 1, 2),
      owed AS (SELECT product_id, sum(unshipped) AS quantity FROM open_order_lines GROUP BY 1),
      waiting AS (SELECT product_id, sum(quantity) AS quantity FROM backorders GROUP BY 1),
      levels AS (
        SELECT product_id, location_id, coalesce(on_hand, 0) AS on_hand, coalesce(reserved, 0) AS reserved,
          coalesce(moved.quantity, 0) AS moved, coalesce(held.quantity, 0) AS held
        FROM stock_levels FULL JOIN moved USING (product_id, location_id) FULL JOIN held USING (product_id, location_id)),
      lot_moved AS (
        SELECT product_id, location_id, lot_code AS code, sum(quantity) AS quantity FROM stock_movements
        WHERE lot_code IS NOT NULL GROUP BY 1, 2, 3),
      totals AS (
        SELECT id AS product_id, quantity_in_stock, quantity_reserved, quantity_set_aside, quantity_backordered,
          -- What has lapsed of lots depends on the date, and is worked out for each read.
          CASE WHEN tracking = 'none' THEN coalesce(set_aside, 0) ELSE quantity_set_aside END AS set_aside,
          coalesce(moved, 0) AS moved, coalesce(held, 0) AS held, coalesce(waiting.quantity, 0) AS waiting,
          CASE WHEN track_inventory AND NOT is_kit THEN coalesce(owed.quantity, 0) ELSE 0 END AS owed,
          coalesce(in_lots, 0) AS in_lots, CASE WHEN tracking = 'none' THEN 0 ELSE coalesce(moved, 0) END AS needs_lots
        FROM products LEFT JOIN owed ON owed.product_id = id LEFT JOIN waiting ON waiting.product_id = id
        LEFT JOIN (SELECT product_id, sum(on_hand) AS in_lots FROM lots GROUP BY 1) lots ON lots.product_id = id
        LEFT JOIN (
          SELECT product_id, sum(moved) AS moved, sum(held) AS held,
            sum(moved) FILTER (WHERE location_id IN (SELECT id FROM locations WHERE NOT is_sellable)) AS set_aside
          FROM levels GROUP BY 1) sums ON sums.product_id = id)
      SELECT DISTINCT product_id AS "productId", location_id AS "locationId", figure, stored, recomputed FROM (
        SELECT product_id, location_id, checks.* FROM levels,
          LATERAL (VALUES ('onHand', on_hand, moved), ('reserved', reserved, held)) checks (figure, stored, recomputed)
        UNION ALL
        SELECT product_id, location_id, 'inLots', coalesce(on_hand, 0), coalesce(quantity, 0)
        FROM lot_levels FULL JOIN lot_moved USING (product_id, location_id, code)
        UNION ALL
        SELECT product_id, NULL, checks.* FROM totals, LATERAL (VALUES
          ('onHand', quantity_in_stock, moved), ('reserved', quantity_reserved, held),
          ('reserved', quantity_reserved, owed - waiting), ('unsellable', quantity_set_aside, set_aside),
          ('backordered', quantity_backordered, waiting), ('inLots', in_lots, needs_lots)) checks) compared
      WHERE stored <> recomputed ORDER BY 1, 2, 3 LIMIT ${limit}`);
  }
}
