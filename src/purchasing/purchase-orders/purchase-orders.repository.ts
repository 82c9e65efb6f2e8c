import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql, { raw } from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository } from '../../platform/database/record.repository.js';
import { tableOf } from '../../platform/database/sql.js';
import { UnknownReference } from '../../platform/failures.js';
import type { LinePartDto } from '../../store/line-parts.js';
import type { PurchaseLineDraft } from './purchase-lines.js';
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

  /** Makes these the order's lines. One with an `id` replaces the line of that id. */
  async replaceLines(purchaseOrderId: number, lines: PurchaseLineDraft[]): Promise<void> {
    const types = {
      id: 'bigint',
      productId: 'bigint',
      sku: 'text',
      name: 'text',
      quantity: 'numeric',
      unitCost: 'numeric',
    };
    await this.database.write(sql`
      WITH line AS (SELECT * FROM ${tableOf('line', lines, types)}),
      removed AS (
        DELETE FROM purchase_order_lines
        WHERE purchase_order_id = ${purchaseOrderId} AND id NOT IN (SELECT id FROM line WHERE id IS NOT NULL)),
      updated AS (
        UPDATE purchase_order_lines SET (quantity, unit_cost) = (line.quantity, line.unit_cost)
        FROM line WHERE purchase_order_lines.id = line.id)
      INSERT INTO purchase_order_lines (purchase_order_id, product_id, sku, name, quantity, unit_cost)
      SELECT ${purchaseOrderId}, product_id, sku, name, quantity, unit_cost FROM line WHERE id IS NULL`);
  }

  async addToLines(column: 'quantity_received' | 'quantity_returned', parts: LinePartDto[]): Promise<void> {
    await this.database.write(sql`
      UPDATE purchase_order_lines SET ${raw(column)} = ${raw(column)} + part.quantity
      FROM (SELECT line_id, sum(quantity) AS quantity
            FROM ${tableOf('part', parts, { lineId: 'bigint', quantity: 'numeric' })} GROUP BY 1) part
      WHERE id = line_id`);
  }
}
