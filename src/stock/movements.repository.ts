import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { type Condition, filter } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import type { Export } from '../platform/export/export.dto.js';
import { MovementDto, type MovementFilter, type MovementPage, type MovementQuery } from './stock.dto.js';
import { StockMovement } from './stock.entity.js';

export type Origin = Pick<StockMovement, 'locationId' | 'unitCost'>;

function conditionsOf(query: MovementFilter): Condition[] {
  return [
    filter('product_id', '=', query.productId),
    filter('location_id', '=', query.locationId),
    filter('kind', '=', query.kind),
    filter('created_at', '>=', query.from),
    filter('created_at', '<=', query.to),
  ];
}

@Injectable()
export class MovementsRepository extends TableRepository<StockMovement, MovementDto> {
  protected readonly noun = 'movement';
  protected readonly entity = StockMovement;
  protected readonly view = new View(MovementDto, 'stock_movements');
  protected override readonly sorts = { createdAt: 'created_at' };

  export(query: MovementFilter): Export {
    return this.exportWhere(conditionsOf(query));
  }

  /** For each of these order lines that took stock: where from, and the average cost of what has not come back. */
  async findOrigins(orderLineIds: number[]): Promise<Map<number, Origin>> {
    const rows = await this.database.read<Origin & { id: number }>(sql`
      SELECT order_line_id AS id, (array_agg(location_id ORDER BY id DESC) FILTER (WHERE quantity < 0))[1] AS "locationId",
        round(greatest(sum(quantity * unit_cost) / sum(quantity), 0), 4) AS "unitCost"
      FROM stock_movements WHERE order_line_id = ANY(${orderLineIds}) GROUP BY 1 HAVING sum(quantity) < 0`);
    return new Map(rows.map(({ id, ...origin }) => [id, origin]));
  }

  list(query: MovementQuery): Promise<MovementPage> {
    return this.page(query, ...conditionsOf(query));
  }
}
