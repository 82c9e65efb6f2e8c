import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql, { raw } from 'sql-template-tag';
import { In, Not, Repository } from 'typeorm';
import { productIdsOf } from '../../inventory/stock/stock-change.js';
import type { ProductQuantityDto } from '../../inventory/stock/stock.dto.js';
import { RecordRepository } from '../../platform/database/record.repository.js';
import { tableOf } from '../../platform/database/sql.js';
import { correctedSince } from './corrected-since.js';
import { type ShortfallDto, StocktakeDto, type StocktakePage, type StocktakeQuery } from './stocktake.dto.js';
import { Stocktake, StocktakeCount } from './stocktake.entity.js';

@Injectable()
export class StocktakesRepository extends RecordRepository<Stocktake, StocktakeDto> {
  constructor(
    @InjectRepository(Stocktake) repository: Repository<Stocktake>,
    @InjectRepository(StocktakeCount) private readonly counts: Repository<StocktakeCount>,
  ) {
    super(repository, StocktakeDto, 'stocktake');
  }

  list(query: StocktakeQuery): Promise<StocktakePage> {
    return this.page(query, { locationId: query.locationId, status: query.status });
  }

  /** A count of one of these products in another open stocktake of the same location. */
  findCountElsewhere({ id, locationId }: StocktakeDto, productIds: number[]): Promise<StocktakeCount | null> {
    return this.counts.findOneBy({ productId: In(productIds), stocktake: { id: Not(id), locationId, status: 'open' } });
  }

  /** Stores each count with the balance of this moment. A recount replaces both, and an addition keeps the first balance, as corrected since. */
  async saveCounts({ id, locationId }: StocktakeDto, counts: ProductQuantityDto[], adds: boolean): Promise<void> {
    const change = adds
      ? sql`(quantity, expected, last_movement_id) = (earlier.quantity + excluded.quantity,
          earlier.expected + (${raw(correctedSince('earlier'))}), excluded.last_movement_id)`
      : sql`(quantity, expected, counted_at, last_movement_id) =
          (excluded.quantity, excluded.expected, excluded.counted_at, excluded.last_movement_id)`;
    await this.database.write(sql`
      INSERT INTO stocktake_counts AS earlier (stocktake_id, product_id, quantity, expected, counted_at, last_movement_id)
      SELECT ${id}, counted.product_id, quantity, coalesce(on_hand, 0), statement_timestamp(),
        (SELECT coalesce(max(id), 0) FROM stock_movements WHERE product_id = counted.product_id)
      FROM ${tableOf('counted', counts, { productId: 'bigint', quantity: 'numeric' })}
      LEFT JOIN stock_levels ON stock_levels.product_id = counted.product_id AND location_id = ${locationId}
      ON CONFLICT (stocktake_id, product_id) DO UPDATE SET ${change}`);
  }

  /** The same for their lots. One that lies there and was not named has been counted as 0. */
  async saveLotCounts({ id, locationId }: StocktakeDto, counts: ProductQuantityDto[], adds: boolean): Promise<void> {
    const lots = counts.flatMap(({ productId, lots: named = [] }) => named.map((lot) => ({ ...lot, productId })));
    if (!adds) {
      await this.database.write(
        sql`DELETE FROM stocktake_lot_counts WHERE stocktake_id = ${id} AND product_id = ANY(${productIdsOf(counts)})`,
      );
    }
    await this.database.write(sql`
      INSERT INTO stocktake_lot_counts AS earlier (stocktake_id, product_id, code, expires_on, quantity, expected, last_movement_id)
      SELECT ${id}, product_id, code, expires_on, coalesce(quantity, 0), coalesce(on_hand, 0),
        (SELECT coalesce(max(id), 0) FROM stock_movements WHERE product_id = counted.product_id)
      FROM (
        (SELECT product_id, code, max(expires_on) AS expires_on, sum(quantity) AS quantity
         FROM ${tableOf('lot', lots, { productId: 'bigint', code: 'text', expiresOn: 'date', quantity: 'numeric' })} GROUP BY 1, 2) named
        FULL JOIN (
          SELECT product_id, code, on_hand FROM lot_levels
          WHERE location_id = ${locationId} AND product_id = ANY(${productIdsOf(counts.filter((count) => count.lots))})) held
        USING (product_id, code)) counted
      ON CONFLICT (stocktake_id, product_id, code) DO UPDATE SET (quantity, expected, last_movement_id, expires_on) = (
        earlier.quantity + excluded.quantity, earlier.expected + (${raw(correctedSince('earlier', true))}),
        excluded.last_movement_id, coalesce(excluded.expires_on, earlier.expires_on))`);
  }

  /** From here on, later movements no longer change the differences. */
  async fixDifferences(id: number): Promise<void> {
    await this.database.write(sql`
      WITH of_lots AS (
        UPDATE stocktake_lot_counts lot SET corrected_at_end = (${raw(correctedSince('lot', true))}), last_movement_id = NULL
        WHERE stocktake_id = ${id})
      UPDATE stocktake_counts counted SET corrected_at_end = (${raw(correctedSince('counted'))}), last_movement_id = NULL
      WHERE stocktake_id = ${id}`);
  }

  /** The counts that would leave less on hand than is reserved, with the orders that have reserved it. */
  findShortfalls({ id, locationId }: StocktakeDto): Promise<ShortfallDto[]> {
    return this.database.read(sql`
      SELECT product_id AS "productId", sku, on_hand + counted.quantity - expected - corrected_at_end AS "onHand", reserved,
        array_to_json(ARRAY(SELECT affected FROM (
          SELECT order_id AS "orderId", sum(reservations.quantity) AS quantity
          FROM all_reservations reservations JOIN order_lines ON order_lines.id = order_line_id
          WHERE reservations.product_id = counted.product_id AND location_id = ${locationId}
          GROUP BY 1 ORDER BY 1 DESC LIMIT 100) affected)) AS orders
      FROM stocktake_counts counted JOIN stock_levels USING (product_id) JOIN products ON products.id = product_id
      WHERE stocktake_id = ${id} AND location_id = ${locationId} AND deleted_at IS NULL
        AND on_hand + counted.quantity - expected - corrected_at_end < reserved
      ORDER BY product_id`);
  }
}
