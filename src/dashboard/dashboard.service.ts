import { Injectable, Logger } from '@nestjs/common';
import { CustomersService } from '../customers/customers.service.js';
import { InvoicesService } from '../invoices/invoices.service.js';
import { OrdersService } from '../orders/orders.service.js';
import { withDeadline } from '../platform/deadline.js';
import { messageOf, Unavailable } from '../platform/failures.js';
import { RequestContext } from '../platform/request-context.js';
import type { ProductDto } from '../products/product.dto.js';
import type { DashboardDto } from './dashboard.dto.js';
import { RecommendationsRepository } from './recommendations.repository.js';

const DEADLINE_MS = 5_000;
const RECOMMENDATIONS_DEADLINE_MS = 1_000;
const LIMITS = { orders: 10, invoices: 500, recommendations: 10 };

const tooLate = (): Unavailable => new Unavailable('deadline_exceeded', 'The database did not answer in time.');

@Injectable()
export class DashboardService {
  private readonly logger = new Logger(DashboardService.name);

  constructor(
    private readonly context: RequestContext,
    private readonly customers: CustomersService,
    private readonly orders: OrdersService,
    private readonly invoices: InvoicesService,
    private readonly recommendations: RecommendationsRepository,
  ) {}

  /** The reads start together, each on its own connection, so the whole takes as long as the slowest. */
  get(customerId: number): Promise<DashboardDto> {
    return withDeadline({ ms: DEADLINE_MS, parent: this.context.signal, reason: tooLate }, async (signal) => {
      const [customer, recentOrders, openInvoices, recommendations] = await Promise.all([
        this.customers.get(customerId),
        this.orders.listRecent(customerId, LIMITS.orders),
        this.invoices.listOpen(customerId, LIMITS.invoices),
        this.tryToRecommend(customerId, signal),
      ]);
      const degraded = recommendations ? [] : ['recommendations'];
      return { customer, recentOrders, openInvoices, recommendations: recommendations ?? [], degraded };
    });
  }

  /** The page is useful without recommendations, so they must not be able to fail it. */
  private async tryToRecommend(customerId: number, parent: AbortSignal): Promise<ProductDto[] | undefined> {
    try {
      return await withDeadline({ ms: RECOMMENDATIONS_DEADLINE_MS, parent, reason: tooLate }, () =>
        this.recommendations.find(customerId, LIMITS.recommendations),
      );
    } catch (error) {
      if (!parent.aborted) this.logger.warn(`Serving a dashboard without recommendations: ${messageOf(error)}`);
      return undefined;
    }
  }
}
