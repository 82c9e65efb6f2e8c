import { Injectable } from '@nestjs/common';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { InvalidInput } from '../../platform/failures.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import type { CreateTransferDto, TransferDto, TransferPage } from './transfer.dto.js';
import { TransfersRepository } from './transfers.repository.js';

@Injectable()
export class TransfersService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly locations: LocationsService,
    private readonly catalogue: CatalogueService,
    private readonly stock: StockWriter,
    private readonly transfers: TransfersRepository,
  ) {}

  list(query: PageQuery): Promise<TransferPage> {
    return this.transfers.list(query);
  }

  get(id: number): Promise<TransferDto> {
    return this.transfers.get(id);
  }

  create(input: CreateTransferDto): Promise<TransferDto> {
    const { fromLocationId, toLocationId, lines, reason } = input;
    if (fromLocationId === toLocationId) throw InvalidInput.of('toLocationId', 'must differ from fromLocationId');
    return this.database.transaction(async () => {
      await this.locations.resolve(fromLocationId, 'fromLocationId');
      await this.locations.resolve(toLocationId, 'toLocationId');
      await this.catalogue.resolve(lines);
      const transfer = await this.transfers.insert(input);
      const cause = { kind: 'transfer', causeType: 'transfer', causeId: transfer.id, reason } as const;
      this.changes.record('transfer.created', { id: transfer.id }, { after: transfer });
      const moved = await this.stock.transfer(
        lines.map((line) => ({ ...line, ...cause })),
        fromLocationId,
        toLocationId,
      );
      if (moved.every((lots) => lots.length === 0)) return transfer;
      await this.transfers.update(transfer.id, {
        lines: lines.map((line, index) => ({ ...line, lots: moved[index] })),
      });
      return this.transfers.get(transfer.id);
    });
  }
}
