import { Injectable } from '@nestjs/common';
import { filter } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { ReceiptDto, type ReceiptPage } from './purchase-order.dto.js';
import { Receipt } from './purchase-order.entity.js';

@Injectable()
export class ReceiptsRepository extends TableRepository<Receipt, ReceiptDto> {
  protected readonly noun = 'receipt';
  protected readonly entity = Receipt;
  protected readonly view = new View(ReceiptDto, 'receipts');

  listOfOrder(purchaseOrderId: number, query: PageQuery): Promise<ReceiptPage> {
    return this.page(query, filter('purchase_order_id', '=', purchaseOrderId));
  }

  getOfOrder(purchaseOrderId: number, id: number): Promise<ReceiptDto> {
    return this.get(id, filter('purchase_order_id', '=', purchaseOrderId));
  }
}
