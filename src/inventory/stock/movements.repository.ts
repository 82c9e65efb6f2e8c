import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { InRange } from '../../platform/database/find-operators.js';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import type { Export } from '../../platform/export/export.dto.js';
import type { Origin } from './stock-change.js';
import { SCRAPPED_LOTS } from './scrapped-lots.sql.js';
import { MovementDto, type MovementFilter, type MovementPage, type MovementQuery } from './stock.dto.js';
import { StockMovement } from './stock.entity.js';
import sql from 'sql-template-tag';

function whereOf({ productId, locationId, kind, lotCode, from, to }: MovementFilter): Where<StockMovement> {
  return { productId, locationId, kind, lotCode, createdAt: InRange(from, to) };
}

@Injectable()
export class MovementsRepository extends RecordRepository<StockMovement, MovementDto> {
  protected override readonly sorts = { createdAt: 'created_at' };

  constructor(@InjectRepository(StockMovement) repository: Repository<StockMovement>) {
    super(repository, MovementDto, 'movement');
  }

  export(query: MovementFilter): Export {
    return this.exportWhere(whereOf(query));
  }

  /** For each product that these lines took: where it last left from, and its average cost. */
  findOrigins(orderLineIds: number[]): Promise<Origin[]> {
    return this.database.read(sql`
      WITH by_lot AS (
        SELECT order_line_id, product_id, lot_code, -sum(quantity) AS quantity, -sum(quantity * unit_cost) AS cost,
          max(id) FILTER (WHERE quantity < 0 AND NOT EXISTS (
            SELECT FROM stock_movements later WHERE corrects_id = stock_movements.id AND kind = 'reversal')) AS last_id
        FROM stock_movements WHERE order_line_id = ANY(${orderLineIds}) GROUP BY 1, 2, 3),
      away AS (
        SELECT order_line_id, product_id, sum(quantity) AS quantity, sum(cost) AS cost, max(last_id) AS last_id,
          coalesce(json_agg(json_build_object('code', lot_code, 'quantity', kept::text) ORDER BY last_id DESC)
            FILTER (WHERE kept > 0), '[]') AS lots
        FROM by_lot, LATERAL (
          SELECT by_lot.quantity - coalesce(sum(scrapped.quantity), 0) AS kept FROM (${SCRAPPED_LOTS}) scrapped
          WHERE line_id = order_line_id AND scrapped.product_id = by_lot.product_id AND code = lot_code) with_customer
        GROUP BY 1, 2 HAVING sum(quantity) > 0)
      SELECT order_line_id AS "orderLineId", product_id AS "productId", lots,
        (SELECT location_id FROM stock_movements WHERE id = last_id) AS "locationId",
        round(greatest((cost + (
          SELECT coalesce(sum(cost), 0) FROM cost_corrections WHERE line_id = order_line_id AND product_id = away.product_id)
        ) / quantity, 0), 4) AS "unitCost"
      FROM away`);
  }

  /** The ids of the movements that one change made, one for each lot. */
  async findSiblings({ id, productId }: MovementDto): Promise<number[]> {
    const starts = sql`SELECT id FROM stock_movements WHERE product_id = ${productId} AND NOT is_continued`;
    const rows = await this.database.read<{ id: number }>(sql`
      SELECT id FROM stock_movements WHERE product_id = ${productId}
        AND id >= (${starts} AND id <= ${id} ORDER BY id DESC LIMIT 1)
        AND id < coalesce((${starts} AND id > ${id} ORDER BY id LIMIT 1), ${Number.MAX_SAFE_INTEGER})`);
    return rows.map((row) => row.id);
  }

  /** Those that have not been undone, oldest first. */
  async findStanding(where: Where<StockMovement>): Promise<StockMovement[]> {
    const movements = await this.repository.find({ where, order: { id: 'ASC' } });
    return movements.filter(({ kind, reversedById }) => kind !== 'reversal' && reversedById === null);
  }

  list(query: MovementQuery): Promise<MovementPage> {
    return this.page(query, whereOf(query));
  }
}
