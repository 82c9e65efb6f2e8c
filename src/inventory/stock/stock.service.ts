import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import type { Export } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { LocationsService } from '../locations/locations.service.js';
import { LevelsRepository } from './levels.repository.js';
import { MovementsRepository, type Origin } from './movements.repository.js';
import { StockWriter } from './stock-writer.service.js';
import type {
  AdjustmentDto,
  AuditDto,
  MovementDto,
  MovementFilter,
  MovementPage,
  MovementQuery,
  ProductStockDto,
} from './stock.dto.js';

@Injectable()
export class StockService {
  constructor(
    private readonly database: Database,
    private readonly locations: LocationsService,
    private readonly writer: StockWriter,
    private readonly movements: MovementsRepository,
    private readonly levels: LevelsRepository,
  ) {}

  adjust(input: AdjustmentDto): Promise<MovementDto> {
    return this.database.transaction(async () => {
      const locationId = await this.locations.resolve(input.locationId);
      const [id] = await this.writer.move([{ ...input, locationId, kind: 'adjustment' }]);
      return this.movements.get(id!);
    });
  }

  listMovements(query: MovementQuery): Promise<MovementPage> {
    return this.movements.list(query);
  }

  exportMovements(query: MovementFilter): Export {
    return this.movements.export(query);
  }

  getMovement(id: number): Promise<MovementDto> {
    return this.movements.get(id);
  }

  findOrigins(orderLineIds: number[]): Promise<Map<number, Origin>> {
    return this.movements.findOrigins(orderLineIds);
  }

  async stockOf(productId: number, asOf?: Date): Promise<ProductStockDto> {
    const locations = await (asOf ? this.levels.asOf(productId, asOf) : this.levels.current(productId));
    return { quantityInStock: Decimal.sum(locations.map(({ onHand }) => onHand)), locations };
  }

  async audit(): Promise<AuditDto> {
    const mismatches = await this.levels.findMismatches();
    return { ok: mismatches.length === 0, mismatches };
  }
}
