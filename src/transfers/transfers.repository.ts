import { Injectable } from '@nestjs/common';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { TransferDto, type TransferPage } from './transfer.dto.js';
import { Transfer } from './transfer.entity.js';

@Injectable()
export class TransfersRepository extends TableRepository<Transfer, TransferDto> {
  protected readonly noun = 'transfer';
  protected readonly entity = Transfer;
  protected readonly view = new View(TransferDto, 'transfers');

  list(query: PageQuery): Promise<TransferPage> {
    return this.page(query);
  }
}
