import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { filter } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { LinePartDto } from '../platform/validation/lines.js';
import { ShipmentDto, type ShipmentPage } from './shipment.dto.js';
import { Shipment } from './shipment.entity.js';

const INVOICE_ID = '(SELECT id FROM invoices WHERE shipment_id = shipments.id)';

@Injectable()
export class ShipmentsRepository extends TableRepository<Shipment, ShipmentDto> {
  protected readonly noun = 'shipment';
  protected readonly entity = Shipment;
  protected readonly view = new View(ShipmentDto, 'shipments', {
    invoiceId: INVOICE_ID,
    lines: new View(LinePartDto, 'invoice_lines').asList(`invoice_id = ${INVOICE_ID}`),
  });
  protected override readonly visibleToCustomer = (customerId: number): Sql =>
    sql`(SELECT customer_id FROM orders WHERE orders.id = order_id) = ${customerId}`;

  listOfOrder(orderId: number, query: PageQuery): Promise<ShipmentPage> {
    return this.page(query, filter('order_id', '=', orderId));
  }

  getOfOrder(orderId: number, id: number): Promise<ShipmentDto> {
    return this.get(id, filter('order_id', '=', orderId));
  }
}
