import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { filter, tableOf } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import { UnknownReference } from '../platform/failures.js';
import type { LinePartDto } from '../platform/validation/lines.js';
import {
  PurchaseOrderDto,
  PurchaseOrderLineDto,
  type PurchaseOrderPage,
  type PurchaseOrderQuery,
} from './purchase-order.dto.js';
import { PurchaseOrder, PurchaseOrderLine } from './purchase-order.entity.js';

@Injectable()
export class PurchaseOrdersRepository extends TableRepository<PurchaseOrder, PurchaseOrderDto> {
  protected readonly noun = 'purchase order';
  protected readonly entity = PurchaseOrder;
  protected readonly view = new View(PurchaseOrderDto, 'purchase_orders', {
    lines: new View(PurchaseOrderLineDto, 'purchase_order_lines').asList('purchase_order_id = purchase_orders.id'),
  });
  protected override readonly sorts = { createdAt: 'created_at', total: 'total' };
  protected override readonly constraints = {
    purchase_orders_supplier_id_fkey: () => new UnknownReference('supplierId', 'supplier'),
  };

  list(query: PurchaseOrderQuery): Promise<PurchaseOrderPage> {
    return this.page(query, filter('supplier_id', '=', query.supplierId), filter('status', '=', query.status));
  }

  async insertLines(lines: Omit<PurchaseOrderLine, 'id' | 'quantityReceived'>[]): Promise<void> {
    await this.database.writer.insert(PurchaseOrderLine, lines);
  }

  async addReceived(parts: LinePartDto[]): Promise<void> {
    await this.database.write(sql`
      UPDATE purchase_order_lines SET quantity_received = quantity_received + part.quantity
      FROM ${tableOf('part', parts, { lineId: 'bigint', quantity: 'numeric' })} WHERE id = line_id`);
  }
}
