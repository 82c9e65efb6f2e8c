import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { BulkReader } from '../../platform/database/bulk-reader.js';
import { Database } from '../../platform/database/database.js';
import type { LocationStockDto, MismatchDto } from './stock.dto.js';

const MAX_MISMATCHES = 1000;

@Injectable()
export class LevelsRepository {
  constructor(
    private readonly database: Database,
    private readonly bulkReader: BulkReader,
  ) {}

  current(productId: number): Promise<LocationStockDto[]> {
    return this.database.read(sql`
      SELECT location_id AS "locationId", on_hand AS "onHand", reserved, on_hand - reserved AS available
      FROM stock_levels JOIN locations ON locations.id = location_id
      WHERE product_id = ${productId} AND deleted_at IS NULL ORDER BY location_id`);
  }

  /** Each movement carries the balance after it, so this is one index lookup a location, however long the ledger. */
  asOf(productId: number, moment: Date): Promise<LocationStockDto[]> {
    return this.database.read(sql`
      SELECT location_id AS "locationId", on_hand_after AS "onHand", NULL AS reserved, NULL AS available
      FROM stock_levels level, LATERAL (
        SELECT on_hand_after FROM stock_movements
        WHERE product_id = level.product_id AND location_id = level.location_id AND created_at <= ${moment}
        ORDER BY created_at DESC, id DESC LIMIT 1) latest
      WHERE product_id = ${productId} ORDER BY location_id`);
  }

  /** One statement, and so one snapshot: sales that go on meanwhile cannot look like a mismatch. */
  findMismatches(): Promise<MismatchDto[]> {
    return this.bulkReader.read(sql`
      WITH moved AS (SELECT product_id, location_id, sum(quantity) AS quantity FROM stock_movements GROUP BY 1, 2),
      held AS (SELECT product_id, location_id, sum(quantity) AS quantity FROM reservations GROUP BY 1, 2),
      owed AS (SELECT product_id, sum(unshipped) AS quantity FROM open_order_lines GROUP BY 1),
      levels AS (
        SELECT product_id, location_id, coalesce(on_hand, 0) AS on_hand, coalesce(reserved, 0) AS reserved,
          coalesce(moved.quantity, 0) AS moved, coalesce(held.quantity, 0) AS held
        FROM stock_levels FULL JOIN moved USING (product_id, location_id) FULL JOIN held USING (product_id, location_id)),
      totals AS (
        SELECT id AS product_id, quantity_in_stock, quantity_reserved, coalesce(moved, 0) AS moved,
          coalesce(held, 0) AS held, CASE WHEN track_inventory THEN coalesce(owed.quantity, 0) ELSE 0 END AS owed
        FROM products LEFT JOIN owed ON owed.product_id = id
        LEFT JOIN (SELECT product_id, sum(moved) AS moved, sum(held) AS held FROM levels GROUP BY 1) sums
          ON sums.product_id = id)
      SELECT DISTINCT product_id AS "productId", location_id AS "locationId", figure, stored, recomputed FROM (
        SELECT product_id, location_id, checks.* FROM levels,
          LATERAL (VALUES ('onHand', on_hand, moved), ('reserved', reserved, held)) checks (figure, stored, recomputed)
        UNION ALL
        SELECT product_id, NULL, checks.* FROM totals,
          LATERAL (VALUES ('onHand', quantity_in_stock, moved), ('reserved', quantity_reserved, held),
                          ('reserved', quantity_reserved, owed)) checks) compared
      WHERE stored <> recomputed ORDER BY 1, 2, 3 LIMIT ${MAX_MISMATCHES}`);
  }
}
