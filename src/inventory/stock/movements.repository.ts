import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { Repository } from 'typeorm';
import { InRange } from '../../platform/database/find-operators.js';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import type { Export } from '../../platform/export/export.dto.js';
import { MovementDto, type MovementFilter, type MovementPage, type MovementQuery } from './stock.dto.js';
import { StockMovement } from './stock.entity.js';

export type Origin = Pick<StockMovement, 'locationId' | 'unitCost'>;

function whereOf({ productId, locationId, kind, from, to }: MovementFilter): Where<StockMovement> {
  return { productId, locationId, kind, createdAt: InRange(from, to) };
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

  /** For each of these order lines that took stock: where from, and the average cost of what has not come back. */
  async findOrigins(orderLineIds: number[]): Promise<Map<number, Origin>> {
    const rows = await this.database.read<Origin & { id: number }>(sql`
      SELECT order_line_id AS id, (array_agg(location_id ORDER BY id DESC) FILTER (WHERE quantity < 0 AND NOT EXISTS (
          SELECT FROM stock_movements later WHERE corrects_id = stock_movements.id AND kind = 'reversal')))[1] AS "locationId",
        round(greatest((sum(quantity * unit_cost)
          - (SELECT coalesce(sum(cost), 0) FROM cost_corrections WHERE line_id = order_line_id)) / sum(quantity), 0), 4) AS "unitCost"
      FROM stock_movements WHERE order_line_id = ANY(${orderLineIds}) GROUP BY 1 HAVING sum(quantity) < 0`);
    return new Map(rows.map(({ id, ...origin }) => [id, origin]));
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
