import { Injectable } from '@nestjs/common';
import { OrderStockService } from '../../inventory/stock/order-stock.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import type { Export } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { JsonList } from '../../platform/paging/json-list.js';
import { RequestContext } from '../../platform/request-context.js';
import type { LinePart } from '../../store/line-parts.js';
import { statusAfter, statusWithLines, summaryOf } from './order-status.js';
import type { OrderDto, OrderFilter, OrderLineDto, OrderPage, OrderQuery } from './order.dto.js';
import { OrdersRepository } from './orders.repository.js';

@Injectable()
export class OrdersService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly stock: OrderStockService,
    private readonly orders: OrdersRepository,
  ) {}

  list(query: OrderQuery): Promise<OrderPage> {
    return this.orders.list(query);
  }

  export(query: OrderFilter): Export {
    return this.orders.export(query);
  }

  listRecent(customerId: number, limit: number): Promise<JsonList<OrderDto>> {
    return this.orders.listRecent(customerId, limit);
  }

  get(id: number): Promise<OrderDto> {
    return this.orders.get(id);
  }

  cancel(id: number): Promise<OrderDto> {
    return this.database.transaction(async () => {
      const order = this.context.checkIfMatch(await this.orders.lock(id));
      const status = statusAfter(order, 'cancel');
      if (status === order.status) return order;
      await this.orders.update(id, { status });
      this.changes.record('order.cancelled', summaryOf({ ...order, status }), { before: order, after: { status } });
      await this.stock.release(order.lines);
      return this.orders.get(id);
    });
  }

  /** Locks the order that the path names, for a shipment or a return. */
  async lockForEdit(id: number): Promise<OrderDto> {
    return this.context.checkIfMatch(await this.orders.lock(id));
  }

  lock(id: number): Promise<OrderDto> {
    return this.orders.lock(id);
  }

  /** For a locked order whose location has been deleted. */
  moveTo(id: number, locationId: number): Promise<void> {
    return this.orders.update(id, { locationId });
  }

  /** Locks the order that a body names, for a payment or a credit. */
  lockReferenced(id: number): Promise<OrderDto> {
    return this.orders.lockReferenced('orderId', id);
  }

  /** Notes a shipment on a locked order, or with negative quantities its void. */
  async markShipped(order: OrderDto, parts: LinePart<OrderLineDto>[], shipmentId: number): Promise<void> {
    const shipped = new Map(parts.map(({ line, quantity }) => [line.id, quantity]));
    const status = statusWithLines(
      order.status,
      order.lines.map((line) => ({
        ...line,
        quantityShipped: line.quantityShipped.plus(shipped.get(line.id) ?? Decimal.ZERO),
      })),
    );
    await this.orders.addToLines('quantity_shipped', parts);
    await this.orders.update(order.id, { status });
    this.changes.record(
      parts[0]?.quantity.isNegative() ? 'order.shipment_voided' : 'order.shipped',
      { ...summaryOf({ ...order, status }), shipmentId },
      { before: { status: order.status, shipmentId: null }, after: { status, shipmentId } },
    );
  }

  /** Notes a return on a locked order. */
  async markReturned(order: OrderDto, parts: LinePart<OrderLineDto>[], returnId: number): Promise<void> {
    await this.orders.addToLines('quantity_returned', parts);
    await this.orders.update(order.id, { updatedAt: new Date() });
    this.changes.record('order.returned', { ...summaryOf(order), returnId }, { after: { returnId } });
  }
}
