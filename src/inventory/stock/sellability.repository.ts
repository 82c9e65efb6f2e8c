import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '../../platform/database/database.js';
import type { Need } from './stock-change.js';

export interface Claim extends Need {
  orderId: number;
  /** The order asks for this very location. */
  isBound: boolean;
}

/** What changes when a location stops or starts being sellable. It may hold a million products, so this is in SQL. */
@Injectable()
export class SellabilityRepository {
  /** Each selects from what `lockAllStock` has noted. */
  readonly affected = sql`SELECT id AS product_id FROM sellability_change`;
  readonly notLowBefore = sql`SELECT id FROM sellability_change WHERE NOT was_low`;

  constructor(private readonly database: Database) {}

  /** Row locks would not do: a product that has never been at the location may be on its way there. Reads go on. */
  async lockAllStock(locationId: number): Promise<void> {
    await this.database.write(sql`LOCK TABLE products IN EXCLUSIVE MODE`);
    await this.database.write(sql`
      CREATE TEMP TABLE sellability_change ON COMMIT DROP AS
      SELECT id, is_low_stock AS was_low, tracking = 'none' AND quantity_backordered = 0 AS is_plain
      FROM stock_levels JOIN products ON products.id = product_id
      WHERE location_id = ${locationId} AND on_hand > 0`);
  }

  /** What order lines have reserved there, the oldest first. */
  findClaims(locationId: number): Promise<Claim[]> {
    return this.database.write(sql`
      SELECT order_line_id AS "orderLineId", CASE WHEN is_for_kit THEN 1.0 END AS "perKit",
        reservations.product_id AS "productId", reservations.quantity, order_id AS "orderId",
        orders.location_id IS NOT DISTINCT FROM reservations.location_id AS "isBound"
      FROM all_reservations reservations JOIN order_lines ON order_lines.id = order_line_id JOIN orders ON orders.id = order_id
      WHERE reservations.location_id = ${locationId} ORDER BY order_line_id`);
  }

  async updatePlainTotals(): Promise<void> {
    await this.database.write(sql`
      UPDATE products SET quantity_set_aside = (
        SELECT coalesce(sum(on_hand), 0) FROM stock_levels JOIN locations ON locations.id = location_id
        WHERE product_id = products.id AND NOT is_sellable)
      FROM sellability_change change WHERE products.id = change.id AND is_plain`);
  }

  /** The next products with lots or backorders, which take a sheet. */
  async findWithLotsOrBackorders(afterId: number, limit: number): Promise<number[]> {
    const rows = await this.database.write<{ id: number }>(sql`
      SELECT id FROM sellability_change WHERE NOT is_plain AND id > ${afterId} ORDER BY id LIMIT ${limit}`);
    return rows.map(({ id }) => id);
  }
}
