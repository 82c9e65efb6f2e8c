import { Injectable } from '@nestjs/common';
import { CreditNotesService } from '../../billing/credit-notes/credit-notes.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import type { StockChange } from '../../inventory/stock/stock-change.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import { StockService } from '../../inventory/stock/stock.service.js';
import { Database } from '../../platform/database/database.js';
import { Conflict } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { type LinePart, takeParts } from '../../store/line-parts.js';
import type { OrderLineDto } from '../orders/order.dto.js';
import { OrdersService } from '../orders/orders.service.js';
import type { CreateReturnDto, ReturnDto, ReturnPage } from './return.dto.js';
import { ReturnsRepository } from './returns.repository.js';

const returnable = ({ quantityShipped, quantityReturned }: OrderLineDto): Decimal =>
  quantityShipped.minus(quantityReturned);

@Injectable()
export class ReturnsService {
  constructor(
    private readonly database: Database,
    private readonly orders: OrdersService,
    private readonly locations: LocationsService,
    private readonly stock: StockService,
    private readonly stockWriter: StockWriter,
    private readonly creditNotes: CreditNotesService,
    private readonly returns: ReturnsRepository,
  ) {}

  async list(orderId: number, query: PageQuery): Promise<ReturnPage> {
    await this.orders.get(orderId);
    return this.returns.listOfOrder(orderId, query);
  }

  get(orderId: number, id: number): Promise<ReturnDto> {
    return this.returns.get(id, { orderId });
  }

  create(orderId: number, input: CreateReturnDto): Promise<ReturnDto> {
    const { restock = true, creditShipping = false, reason = null } = input;
    return this.database.transaction(async () => {
      const order = await this.orders.lockForEdit(orderId);
      const parts = takeParts(order.lines, input.lines, { remaining: returnable, verb: 'return' });
      const id = await this.returns.insertWithLines(orderId, { restock, creditShipping, reason }, parts);
      await this.orders.markReturned(order, parts, id);
      const restocked = restock ? await this.restock(orderId, id, parts, input) : [];
      const costs = new Map(
        restocked.map(({ orderLineId, quantity, unitCost }) => [orderLineId, unitCost?.times(quantity)]),
      );
      const credited = parts.map((part) => ({ ...part, cost: costs.get(part.line.id) ?? Decimal.ZERO }));
      await this.creditNotes.raiseForReturn(order, { returnId: id, parts: credited, creditShipping, reason });
      return this.returns.get(id);
    });
  }

  private async restock(
    orderId: number,
    documentId: number,
    parts: LinePart<OrderLineDto>[],
    input: CreateReturnDto,
  ): Promise<StockChange[]> {
    const chosen = input.locationId && (await this.locations.resolve(input.locationId));
    const origins = await this.stock.findOrigins(parts.map(({ line }) => line.id));
    const destinations = new Map<number, number>();
    for (const from of new Set([...origins.values()].map(({ locationId }) => locationId))) {
      destinations.set(from, chosen ?? (await this.locations.resolveOrDefault(from)));
    }

    const existing = await this.stockWriter.lockProducts(parts.map(({ line }) => line));
    const changes = parts.flatMap(({ line: { id, productId, sku }, quantity }): StockChange | [] => {
      // A line that took no stock, such as postage, brings none back.
      const origin = origins.get(id);
      if (!origin) return [];
      if (!existing.has(productId))
        throw new Conflict('product_deleted', `${sku} has been deleted. Return it with restock: false.`);
      const cause = {
        kind: 'return',
        causeType: 'order',
        causeId: orderId,
        documentId,
        orderLineId: id,
        reason: input.reason,
      } as const;
      return {
        productId,
        quantity,
        locationId: destinations.get(origin.locationId)!,
        unitCost: origin.unitCost,
        ...cause,
      };
    });
    await this.stockWriter.move(changes);
    return changes;
  }
}
