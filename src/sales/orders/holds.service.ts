import { Injectable } from '@nestjs/common';
import { PaymentsService } from '../../billing/payments/payments.service.js';
import { OrderStockService } from '../../inventory/stock/order-stock.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import type { Queue } from '../../platform/jobs/queue.js';
import { RequestContext } from '../../platform/request-context.js';
import { allows, statusAfter, summaryOf } from './order-status.js';
import type { OrderDto } from './order.dto.js';
import { OrdersRepository } from './orders.repository.js';

/** A hold that is past its deadline counts as expired, even if the job that expires it has not run yet. */
const isOverdue = (order: OrderDto): boolean => allows(order, 'expire') && order.holdExpiresAt! <= new Date();

/** A hold ends once. Confirming and expiring both lock the order, and act only if it is still held. */
@Injectable()
export class HoldsService {
  private readonly expiries: Queue<{ orderId: number }>;

  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly jobs: Jobs,
    private readonly stock: OrderStockService,
    private readonly payments: PaymentsService,
    private readonly orders: OrdersRepository,
  ) {
    this.expiries = jobs.define({
      name: 'hold-expiry',
      concurrency: 8,
      retry: { retryLimit: 100_000, retryDelay: 1, retryBackoff: false },
      expireInSeconds: 10,
      handle: ({ orderId }) => this.expire(orderId),
    });
  }

  scheduleExpiry(orderId: number, at: Date): Promise<void> {
    return this.jobs.enqueue(this.expiries, [{ orderId }], at);
  }

  confirm(id: number): Promise<OrderDto> {
    return this.database.transaction(async () => {
      const order = this.context.checkIfMatch(await this.orders.lock(id));
      const status = statusAfter(isOverdue(order) ? { id, status: 'expired' } : order, 'confirm');
      if (status === order.status) return order;
      await this.end(order);
      return this.orders.get(id);
    });
  }

  /** Confirms a locked order that is still held, if it has been paid in full. */
  async confirmIfPaid(order: OrderDto): Promise<void> {
    if (order.status !== 'held' || isOverdue(order)) return;
    const paid = await this.payments.advanceFor(order.id);
    if (paid.isPositive() && !order.total.exceeds(paid)) await this.end(order);
  }

  private async end(order: OrderDto): Promise<void> {
    const after = { status: statusAfter(order, 'confirm'), holdExpiresAt: null };
    await this.orders.update(order.id, after);
    this.changes.record('order.confirmed', summaryOf({ ...order, ...after }), { before: order, after });
  }

  private expire(id: number): Promise<void> {
    return this.database.transaction(async () => {
      const order = await this.orders.lock(id);
      if (!allows(order, 'expire')) return;
      const status = statusAfter(order, 'expire');
      await this.orders.update(id, { status });
      this.changes.record('order.expired', summaryOf({ ...order, status }), { before: order, after: { status } });
      await this.stock.release(order.lines);
    });
  }
}
