import { Injectable } from '@nestjs/common';
import { type Condition, filter } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import type { Export } from '../platform/export/export.dto.js';
import { MovementDto, type MovementFilter, type MovementPage, type MovementQuery } from './stock.dto.js';
import { StockMovement } from './stock.entity.js';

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

  list(query: MovementQuery): Promise<MovementPage> {
    return this.page(query, ...conditionsOf(query));
  }
}
