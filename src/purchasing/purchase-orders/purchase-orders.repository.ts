import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository } from '../../platform/database/record.repository.js';
import { tableOf } from '../../platform/database/sql.js';
import { UnknownReference } from '../../platform/failures.js';
import type { LinePartDto } from '../../store/line-parts.js';
import { PurchaseOrderDto, type PurchaseOrderPage, type PurchaseOrderQuery } from './purchase-order.dto.js';
import { PurchaseOrder, PurchaseOrderLine } from './purchase-order.entity.js';

@Injectable()
export class PurchaseOrdersRepository extends RecordRepository<PurchaseOrder, PurchaseOrderDto> {
  protected override readonly sorts = { createdAt: 'created_at', total: 'total' };
  protected override readonly constraints = {
    purchase_orders_supplier_id_fkey: () => new UnknownReference('supplierId', 'supplier'),
  };

  constructor(
    @InjectRepository(PurchaseOrder) repository: Repository<PurchaseOrder>,
    @InjectRepository(PurchaseOrderLine) private readonly lines: Repository<PurchaseOrderLine>,
  ) {
    super(repository, PurchaseOrderDto, 'purchase order');
  }

  list(query: PurchaseOrderQuery): Promise<PurchaseOrderPage> {
    return this.page(query, { supplierId: query.supplierId, status: query.status });
  }

  async insertLines(lines: Omit<PurchaseOrderLine, 'id' | 'quantityReceived' | 'purchaseOrder'>[]): Promise<void> {
    await this.lines.insert(lines);
  }

  async addReceived(parts: LinePartDto[]): Promise<void> {
    await this.database.write(sql`
      UPDATE purchase_order_lines SET quantity_received = quantity_received + part.quantity
      FROM ${tableOf('part', parts, { lineId: 'bigint', quantity: 'numeric' })} WHERE id = line_id`);
  }
}
