import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { RecordRepository } from '../../platform/database/record.repository.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { Receipt } from './purchase-order.entity.js';
import { ReceiptDto, type ReceiptPage } from './receipt.dto.js';

@Injectable()
export class ReceiptsRepository extends RecordRepository<Receipt, ReceiptDto> {
  constructor(@InjectRepository(Receipt) repository: Repository<Receipt>) {
    super(repository, ReceiptDto, 'receipt');
  }

  listOfOrder(purchaseOrderId: number, query: PageQuery): Promise<ReceiptPage> {
    return this.page(query, { purchaseOrderId });
  }
}
