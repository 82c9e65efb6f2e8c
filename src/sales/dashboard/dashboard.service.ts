import { Injectable, Logger, Scope } from '@nestjs/common';
import { InvoicesService } from '../../billing/invoices/invoices.service.js';
import { CustomersService } from '../../customers/customers.service.js';
import { withDeadline } from '../../platform/deadline.js';
import { messageOf, Unavailable } from '../../platform/failures.js';
import { OrdersService } from '../orders/orders.service.js';
import type { DashboardDto } from './dashboard.dto.js';
import { RecommendationsRepository } from './recommendations.repository.js';

const RECENT_ORDERS = 10;
const OPEN_INVOICES = 500;
const RECOMMENDATIONS = 10;

const tooLate = (): Unavailable => new Unavailable('deadline_exceeded', 'The database did not answer in time.');
const DEADLINE = { ms: 5_000, reason: tooLate };
const OPTIONAL_DEADLINE = { ms: 1_000, reason: tooLate };

/** Builds one customer's dashboard. Nest makes an instance for each request, which holds that request's state. */
@Injectable({ scope: Scope.REQUEST })
export class DashboardService {
  private readonly logger = new Logger(DashboardService.name);
  /** Aborts at the deadline, when the client leaves, or when a required part fails. That cancels every query. */
  private signal?: AbortSignal;
  /** The optional parts that were left out. */
  private readonly degraded: string[] = [];

  constructor(
    private readonly customers: CustomersService,
    private readonly orders: OrdersService,
    private readonly invoices: InvoicesService,
    private readonly recommendations: RecommendationsRepository,
  ) {}

  get(customerId: number): Promise<DashboardDto> {
    return withDeadline(DEADLINE, (signal) => {
      this.signal = signal;
      return this.readParts(customerId);
    });
  }

  /** The four reads start together, each on its own connection, so the whole takes only as long as the slowest. */
  private async readParts(customerId: number): Promise<DashboardDto> {
    const [customer, recentOrders, openInvoices, recommendations] = await Promise.all([
      this.customers.get(customerId),
      this.orders.listRecent(customerId, RECENT_ORDERS),
      this.invoices.listOpen(customerId, OPEN_INVOICES),
      this.readOptional('recommendations', () => this.recommendations.find(customerId, RECOMMENDATIONS)),
    ]);
    return { customer, recentOrders, openInvoices, recommendations, degraded: this.degraded };
  }

  /** A part that the page can do without is empty when it fails or is late, so it cannot reject the `Promise.all`. */
  private async readOptional<Item>(part: string, read: () => Promise<Item[]>): Promise<Item[]> {
    try {
      return await withDeadline(OPTIONAL_DEADLINE, read);
    } catch (error) {
      if (!this.signal?.aborted) this.logger.warn(`Serving a dashboard without ${part}: ${messageOf(error)}`);
      this.degraded.push(part);
      return [];
    }
  }
}
