import { Injectable } from '@nestjs/common';
import { CreditNotesService } from '../../billing/credit-notes/credit-notes.service.js';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import type { Origin } from '../../inventory/stock/stock-change.js';
import { lotsFor, needsOf, productsOn, type StockChange } from '../../inventory/stock/stock-change.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import { StockService } from '../../inventory/stock/stock.service.js';
import { Database } from '../../platform/database/database.js';
import { Conflict } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { type LinePart, takeParts } from '../../store/line-parts.js';
import { LotPartDto } from '../../store/lot-part.dto.js';
import type { OrderLineDto } from '../orders/order.dto.js';
import { OrdersService } from '../orders/orders.service.js';
import type { CreateReturnDto, ReturnDto, ReturnPage } from './return.dto.js';
import { returnedLots } from './returned-lots.js';
import { ReturnsRepository } from './returns.repository.js';

const returnable = ({ quantityShipped, quantityReturned }: OrderLineDto): Decimal =>
  quantityShipped.minus(quantityReturned);

/** What comes back of one product on one line. */
interface Goods {
  origin: Origin;
  quantity: Decimal;
  lots?: LotPartDto[];
}

const lotsOnLine = ({ id, components }: OrderLineDto, goods: Goods[]): LotPartDto[] =>
  goods
    .filter(({ origin }) => origin.orderLineId === id)
    .flatMap(({ origin, lots = [] }) =>
      lots.map(({ code, quantity }) => ({ code, quantity, productId: components ? origin.productId : undefined })),
    );

@Injectable()
export class ReturnsService {
  constructor(
    private readonly database: Database,
    private readonly orders: OrdersService,
    private readonly locations: LocationsService,
    private readonly catalogue: CatalogueService,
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
      await this.catalogue.assertPartsOnStep(parts, returnable);
      const goods = await this.identify(parts, restock);
      const lines = parts.map(({ line, quantity }) => ({ lineId: line.id, quantity, lots: lotsOnLine(line, goods) }));
      const id = await this.returns.insertWithLines(orderId, { restock, creditShipping, reason }, lines);
      await this.orders.markReturned(order, parts, id);
      const restocked = restock ? await this.restock(orderId, id, goods, input) : [];
      const costs = new Map<number, Decimal>();
      for (const { orderLineId, quantity, unitCost } of restocked) {
        costs.set(orderLineId!, quantity.times(unitCost!).plus(costs.get(orderLineId!) ?? Decimal.ZERO));
      }
      const credited = parts.map((part) => ({ ...part, cost: costs.get(part.line.id) ?? Decimal.ZERO }));
      await this.creditNotes.raiseForReturn(order, { returnId: id, parts: credited, creditShipping, reason });
      return this.returns.get(id);
    });
  }

  private async identify(parts: LinePart<OrderLineDto>[], restock: boolean): Promise<Goods[]> {
    const lines = parts.map(({ line, ...part }) => ({ ...line, ...part }));
    const products = await this.stockWriter.lockProducts(productsOn(lines));
    const origins = await this.stock.findOrigins(lines.map(({ id }) => id));
    const originOf = new Map(origins.map((origin) => [`${origin.orderLineId} ${origin.productId}`, origin]));
    return lines.flatMap((line) =>
      needsOf(line).flatMap(({ orderLineId, productId, quantity }): Goods | [] => {
        // A line that took no stock, such as postage, brings none back.
        const [origin, product] = [originOf.get(`${orderLineId} ${productId}`), products.get(productId)];
        if (!origin || (!product && !restock)) return [];
        if (!product)
          throw new Conflict(
            'product_deleted',
            `${line.sku}, or a part of it, has been deleted. Return it with restock: false.`,
          );
        const named = lotsFor(line, productId, (id) => (products.get(id)?.tracking ?? 'none') !== 'none');
        // What left without a lot needs one only to go back into stock.
        if (!restock && !named && origin.lots.some(({ code }) => code === null)) return [];
        return { origin, quantity, lots: returnedLots(product, quantity, origin, named) };
      }),
    );
  }

  private async restock(
    causeId: number,
    documentId: number,
    goods: Goods[],
    input: CreateReturnDto,
  ): Promise<StockChange[]> {
    const chosen = input.locationId && (await this.locations.resolve(input.locationId));
    const destinations = new Map<number, number>();
    for (const from of new Set(goods.map(({ origin }) => origin.locationId))) {
      destinations.set(from, chosen ?? (await this.locations.resolveOrDefault(from)));
    }
    const cause = {
      kind: 'return',
      causeType: 'order',
      causeId,
      documentId,
      reason: input.reason,
      mayLackLots: true,
    } as const;
    const changes = goods.map(({ origin: { productId, orderLineId, locationId, unitCost }, quantity, lots }) => ({
      productId,
      orderLineId,
      quantity,
      lots,
      locationId: destinations.get(locationId)!,
      unitCost,
      ...cause,
    }));
    await this.stockWriter.move(changes);
    return changes;
  }
}
