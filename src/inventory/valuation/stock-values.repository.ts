import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '../../platform/database/database.js';
import { arrayOf, tableOf } from '../../platform/database/sql.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import type { StockValue } from './valuation.entity.js';

/** A product with fewer is replayed as fast as it is looked up, so a large import stores no values. */
const MIN_MOVEMENTS = 10;

export interface LineCost {
  lineId: number;
  cost: Decimal;
}

@Injectable()
export class StockValuesRepository {
  constructor(private readonly database: Database) {}

  /** The next `limit` products after an id. As rows, those of a large catalogue would swell the heap. */
  async listProductIds(afterId: number, limit: number): Promise<number[]> {
    const [page] = await this.database.read<{ ids: number[] }>(
      sql`SELECT to_json(ARRAY(SELECT id FROM products WHERE id > ${afterId} ORDER BY id LIMIT ${limit})) AS ids`,
    );
    return page!.ids;
  }

  /** Those that have moved since their value was stored. */
  async findOutdated(productIds: number[]): Promise<number[]> {
    const rows = await this.database.read<{ id: number }>(sql`
      SELECT id FROM unnest(${arrayOf(productIds, 'bigint')}) product (id)
      LEFT JOIN LATERAL (SELECT movement_id FROM stock_values WHERE product_id = product.id OFFSET 0) stored ON true
      WHERE EXISTS (
        SELECT FROM stock_movements WHERE product_id = product.id AND id > coalesce(movement_id, 0)
        OFFSET CASE WHEN movement_id IS NULL THEN ${MIN_MOVEMENTS - 1} ELSE 0 END)`);
    return rows.map(({ id }) => id);
  }

  /** Never goes back, in case another process has stored a later one. */
  async save(values: Omit<StockValue, 'movedAt'>[]): Promise<void> {
    const rows = values.map((value) => ({ ...value, state: JSON.stringify(value.state) }));
    const figures = { quantity: 'numeric', fifoValue: 'numeric', averageValue: 'numeric', state: 'json' };
    await this.database.write(sql`
      INSERT INTO stock_values AS stored (product_id, movement_id, quantity, fifo_value, average_value, state, moved_at)
      SELECT value.*, (SELECT created_at FROM stock_movements WHERE id = movement_id)
      FROM ${tableOf('value', rows, { productId: 'bigint', movementId: 'bigint', ...figures })}
      ON CONFLICT (product_id) DO UPDATE SET (movement_id, quantity, fifo_value, average_value, state, moved_at) = (
        excluded.movement_id, excluded.quantity, excluded.fifo_value, excluded.average_value, excluded.state, excluded.moved_at)
      WHERE stored.movement_id < excluded.movement_id`);
  }

  /** Books the difference between each line's true cost and what the ledger and earlier corrections gave it. */
  async correctLineCosts(productId: number, costs: LineCost[]): Promise<void> {
    await this.database.write(sql`
      INSERT INTO cost_corrections (line_id, product_id, cost, category, issued_on, created_at)
      SELECT line_id, ${productId}, difference,
        (SELECT category FROM order_lines JOIN products ON products.id = product_id WHERE order_lines.id = line_id),
        (SELECT (statement_timestamp() AT TIME ZONE time_zone)::date FROM store), statement_timestamp()
      FROM ${tableOf('line', costs, { lineId: 'bigint', cost: 'numeric' })}, LATERAL (
        SELECT round(line.cost
          + (SELECT sum(quantity * unit_cost) FROM stock_movements WHERE order_line_id = line_id AND product_id = ${productId})
          - (SELECT coalesce(sum(cost), 0) FROM cost_corrections WHERE line_id = line.line_id AND product_id = ${productId}),
          4) AS difference OFFSET 0) unbooked
      WHERE difference <> 0`);
  }
}
