import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import type { Export } from '../../platform/export/export.dto.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { RequestContext } from '../../platform/request-context.js';
import { StockWriter } from '../stock/stock-writer.service.js';
import type { LotDto, LotFilter, LotPage, LotQuery, LotTraceDto, PatchLotDto } from './lot.dto.js';
import { LotsRepository } from './lots.repository.js';

const EXPIRY_PAUSE_MS = 5_000;
const PRODUCTS_TO_REFRESH = 50;

@Injectable()
export class LotsService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    jobs: Jobs,
    private readonly stock: StockWriter,
    private readonly lots: LotsRepository,
  ) {
    jobs.repeat('LotExpiry', EXPIRY_PAUSE_MS, () => this.announceExpiries());
  }

  list(query: LotQuery): Promise<LotPage> {
    return this.lots.list(query);
  }

  export(filter: LotFilter): Export {
    return this.lots.export(filter);
  }

  get(id: number): Promise<LotDto> {
    return this.lots.get(id);
  }

  find(id: number): Promise<LotDto | undefined> {
    return this.lots.find(id);
  }

  findByCode(productId: number, code: string): Promise<LotDto | undefined> {
    return this.lots.findByCode(productId, code);
  }

  findSerials(code: string, limit: number): Promise<LotDto[]> {
    return this.lots.findSerials(code, limit);
  }

  async trace(id: number): Promise<LotTraceDto> {
    const lot = await this.lots.get(id);
    return { receipts: await this.lots.listReceipts(lot), shipments: await this.lots.listShipments(lot) };
  }

  patch(id: number, input: PatchLotDto): Promise<void> {
    return this.database.transaction(async () => {
      const { productId, code } = await this.lots.get(id);
      // The product's lock stands for its lots too.
      await this.stock.lockProducts([{ productId }]);
      const before = this.context.checkIfMatch(await this.lots.get(id));
      await this.lots.update(id, input);
      const { isBlocked, expiresOn } = { ...before, ...input };
      this.changes.record(
        'lot.updated',
        { id, productId, code, isBlocked, expiresOn },
        { subject: `product:${productId}`, before, after: input },
      );
      await this.stock.refresh([productId]);
    });
  }

  /** Reads and sales go by the date themselves. This is for the events, and for the stored figure of low stock. */
  private async announceExpiries(): Promise<boolean> {
    const productIds = await this.lots.findProductsToRefresh(PRODUCTS_TO_REFRESH);
    if (productIds.length > 0) await this.database.transaction(() => this.stock.refresh(productIds));
    return productIds.length === PRODUCTS_TO_REFRESH;
  }
}
