import { Injectable } from '@nestjs/common';
import { InvoicesService } from '../../billing/invoices/invoices.service.js';
import { NO_SHIPPING } from '../../billing/pricing/pricing.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import { Database } from '../../platform/database/database.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { takeParts } from '../../store/line-parts.js';
import { assertAllows, unshipped } from '../orders/order-status.js';
import { OrdersService } from '../orders/orders.service.js';
import type { CreateShipmentDto, ShipmentDto, ShipmentPage } from './shipment.dto.js';
import { ShipmentsRepository } from './shipments.repository.js';

@Injectable()
export class ShipmentsService {
  constructor(
    private readonly database: Database,
    private readonly orders: OrdersService,
    private readonly stock: StockWriter,
    private readonly invoices: InvoicesService,
    private readonly shipments: ShipmentsRepository,
  ) {}

  async list(orderId: number, query: PageQuery): Promise<ShipmentPage> {
    await this.orders.get(orderId);
    return this.shipments.listOfOrder(orderId, query);
  }

  async get(orderId: number, id: number): Promise<ShipmentDto> {
    await this.orders.get(orderId);
    return this.shipments.get(id, { orderId });
  }

  create(orderId: number, { lines, ...details }: CreateShipmentDto): Promise<ShipmentDto> {
    return this.database.transaction(async () => {
      const order = await this.orders.lockForEdit(orderId);
      assertAllows(order, 'shipPart');
      const parts = takeParts(order.lines, lines, { remaining: unshipped, verb: 'ship' });

      const id = await this.shipments.insertWithLines(orderId, details, parts);
      await this.orders.markShipped(order, parts, id);
      const costs = await this.stock.ship(
        parts.map(({ line, quantity }) => ({ ...line, quantity })),
        orderId,
      );
      const billed = parts.map((part) => ({ ...part, cost: costs.get(part.line.id) ?? Decimal.ZERO }));
      const isFirst = order.status === 'confirmed';
      await this.invoices.raise(order, id, billed, isFirst ? order : NO_SHIPPING);
      return this.shipments.get(id);
    });
  }
}
