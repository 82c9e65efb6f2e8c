import { Injectable } from '@nestjs/common';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import type { Export } from '../../platform/export/export.dto.js';
import type { JsonList } from '../../platform/paging/json-list.js';
import { RequestContext } from '../../platform/request-context.js';
import { isAllThatIsLeft, type LinePart } from '../../store/line-parts.js';
import { statusAfter, summaryOf, unshipped } from './order-status.js';
import type { OrderDto, OrderFilter, OrderLineDto, OrderPage, OrderQuery } from './order.dto.js';
import { OrdersRepository } from './orders.repository.js';

@Injectable()
export class OrdersService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly stock: StockWriter,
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

  /** Locks the order that a body names, for a payment or a credit. */
  lockReferenced(id: number): Promise<OrderDto> {
    return this.orders.lockReferenced('orderId', id);
  }

  /** Notes a shipment on a locked order. */
  async markShipped(order: OrderDto, parts: LinePart<OrderLineDto>[], shipmentId: number): Promise<void> {
    const status = statusAfter(order, isAllThatIsLeft(parts, order.lines, unshipped) ? 'shipRest' : 'shipPart');
    await this.orders.addToLines('quantity_shipped', parts);
    await this.orders.update(order.id, { status });
    this.changes.record(
      'order.shipped',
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
