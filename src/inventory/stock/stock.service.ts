import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import type { Export } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { LocationsService } from '../locations/locations.service.js';
import { ValuationService } from '../valuation/valuation.service.js';
import { AuditRepository } from './audit.repository.js';
import { LevelsRepository } from './levels.repository.js';
import { MovementsRepository } from './movements.repository.js';
import type { Origin } from './stock-change.js';
import { StockWriter } from './stock-writer.service.js';
import type {
  AdjustmentDto,
  AuditDto,
  LevelPage,
  LevelQuery,
  MovementDto,
  MovementFilter,
  MovementPage,
  MovementQuery,
  ProductStockDto,
} from './stock.dto.js';

const MAX_MISMATCHES = 1000;

@Injectable()
export class StockService {
  constructor(
    private readonly database: Database,
    private readonly locations: LocationsService,
    private readonly writer: StockWriter,
    private readonly movements: MovementsRepository,
    private readonly levels: LevelsRepository,
    private readonly audits: AuditRepository,
    private readonly valuation: ValuationService,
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

  findOrigins(orderLineIds: number[]): Promise<Origin[]> {
    return this.movements.findOrigins(orderLineIds);
  }

  listLevels(query: LevelQuery): Promise<LevelPage> {
    return this.levels.list(query);
  }

  /** Needs an open transaction, and the product's lock. */
  setReorderLevel(productId: number, locationId: number, reorderLevel: Decimal | null): Promise<void> {
    return this.levels.setReorderLevel(productId, locationId, reorderLevel);
  }

  async stockOf(productId: number, asOf?: Date): Promise<ProductStockDto> {
    const locations = await (asOf ? this.levels.asOf(productId, asOf) : this.levels.current(productId));
    return { quantityInStock: Decimal.sum(locations.map(({ onHand }) => onHand)), locations };
  }

  async audit(): Promise<AuditDto> {
    const mismatches = await this.audits.findMismatches(MAX_MISMATCHES);
    const values = await this.valuation.findMismatches(MAX_MISMATCHES - mismatches.length);
    mismatches.push(...values.map((mismatch) => ({ ...mismatch, locationId: null })));
    return { ok: mismatches.length === 0, mismatches };
  }
}
