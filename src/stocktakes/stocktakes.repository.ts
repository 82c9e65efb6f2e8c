import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { filter, tableOf } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import {
  CountDto,
  type CreateCountDto,
  type ShortfallDto,
  StocktakeDto,
  type StocktakePage,
  type StocktakeQuery,
} from './stocktake.dto.js';
import { Stocktake } from './stocktake.entity.js';

const countView = new View(CountDto, 'stocktake_counts', {
  sku: '(SELECT sku FROM products WHERE products.id = product_id)',
  difference: 'quantity - expected',
});

@Injectable()
export class StocktakesRepository extends TableRepository<Stocktake, StocktakeDto> {
  protected readonly noun = 'stocktake';
  protected readonly entity = Stocktake;
  protected readonly view = new View(StocktakeDto, 'stocktakes', {
    lines: countView.asList('stocktake_id = stocktakes.id', 'product_id'),
  });

  list(query: StocktakeQuery): Promise<StocktakePage> {
    return this.page(query, filter('location_id', '=', query.locationId), filter('status', '=', query.status));
  }

  async findCountElsewhere(
    { id, locationId }: StocktakeDto,
    productIds: number[],
  ): Promise<{ id: number; productId: number } | undefined> {
    const [count] = await this.database.read<{ id: number; productId: number }>(sql`
      SELECT id, product_id AS "productId" FROM stocktakes JOIN stocktake_counts ON stocktake_id = id
      WHERE status = 'open' AND location_id = ${locationId} AND id <> ${id} AND product_id = ANY(${productIds}) LIMIT 1`);
    return count;
  }

  /** Stores each count with the balance of this moment. A recount replaces both. */
  async saveCounts({ id, locationId }: StocktakeDto, counts: CreateCountDto[]): Promise<void> {
    await this.database.write(sql`
      INSERT INTO stocktake_counts (stocktake_id, product_id, quantity, expected, counted_at)
      SELECT ${id}, counted.product_id, quantity, coalesce(on_hand, 0), statement_timestamp()
      FROM ${tableOf('counted', counts, { productId: 'bigint', quantity: 'numeric' })}
      LEFT JOIN stock_levels ON stock_levels.product_id = counted.product_id AND location_id = ${locationId}
      ON CONFLICT (stocktake_id, product_id) DO UPDATE
        SET (quantity, expected, counted_at) = (excluded.quantity, excluded.expected, excluded.counted_at)`);
  }

  /** The counts that would leave less on hand than is reserved, with the orders that have reserved it. */
  findShortfalls({ id, locationId }: StocktakeDto): Promise<ShortfallDto[]> {
    return this.database.read(sql`
      SELECT product_id AS "productId", sku, on_hand + counted.quantity - expected AS "onHand", reserved,
        array_to_json(ARRAY(SELECT affected FROM (
          SELECT order_id AS "orderId", sum(reservations.quantity) AS quantity
          FROM reservations JOIN order_lines ON order_lines.id = order_line_id
          WHERE order_lines.product_id = counted.product_id AND location_id = ${locationId}
          GROUP BY 1 ORDER BY 1 DESC LIMIT 100) affected)) AS orders
      FROM stocktake_counts counted JOIN stock_levels USING (product_id) JOIN products ON products.id = product_id
      WHERE stocktake_id = ${id} AND location_id = ${locationId} AND deleted_at IS NULL
        AND on_hand + counted.quantity - expected < reserved
      ORDER BY product_id`);
  }
}
