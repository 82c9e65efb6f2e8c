import { Injectable } from '@nestjs/common';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { type LockedStock, NewOrderStockService } from '../../inventory/stock/new-order-stock.service.js';
import { Batcher, type Waiting } from '../../platform/batching/batcher.js';
import { Slot } from '../../platform/batching/slot.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { IdempotencyService } from '../../platform/idempotency/idempotency.service.js';
import { RequestContext } from '../../platform/request-context.js';
import { MAX_LINES } from '../../store/line-parts.js';
import { HoldsService } from './holds.service.js';
import { newOrderOf, OrderDraftsService } from './order-drafts.service.js';
import { OrderReferencesService } from './order-references.service.js';
import { summaryOf } from './order-status.js';
import type { OrderDto, PlaceOrderDto } from './order.dto.js';
import { type NewOrder, OrdersRepository } from './orders.repository.js';
import { asOwnOrder } from './own-order.js';

type OrderSlot = Slot<PlaceOrderDto, OrderDto>;

type Drafted = NewOrder & { slot: OrderSlot };

/** Places orders. Those that arrive together share a transaction, and a lone order is a batch of one. */
@Injectable()
export class OrderPlacingService {
  private readonly batcher: Batcher<PlaceOrderDto, OrderDto>;

  constructor(
    database: Database,
    idempotency: IdempotencyService,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly drafts: OrderDraftsService,
    private readonly locations: LocationsService,
    private readonly stock: NewOrderStockService,
    private readonly holds: HoldsService,
    private readonly references: OrderReferencesService,
    private readonly orders: OrdersRepository,
  ) {
    this.batcher = new Batcher(database, idempotency, {
      maxSize: MAX_LINES,
      sizeOf: ({ lines }) => lines.length,
      run: (slots, waiting, screening) => this.placeTogether(slots, waiting, screening),
    });
  }

  async place(input: PlaceOrderDto): Promise<OrderDto> {
    const { customerId } = this.context;
    return this.batcher.submit(customerId ? asOwnOrder(input, customerId) : input);
  }

  /** Plain orders take two round trips, however many they are: the reads with the locks, and the writes with the commit. */
  private async placeTogether(
    slots: OrderSlot[],
    { isLong, awaitedId }: Waiting,
    screening: Promise<void>,
  ): Promise<void> {
    // Products that are named by their id are locked while the orders are priced. SKUs and kits take a further round trip.
    const known = slots.flatMap(({ input }) =>
      input.lines.flatMap(({ productId }) => (productId ? { productId } : [])),
    );
    const [drafted, early] = await Promise.all([
      this.draftAll(slots, screening),
      isLong || known.length === 0 ? undefined : this.stock.lock(known),
    ]);
    if (drafted.length === 0) return;
    const lines = drafted.flatMap(({ order }) => order.lines);
    const stock = early && !this.stock.firstMissingFrom(early, lines) ? early : await this.stock.lock(lines, awaitedId);

    const placed: NewOrder[] = [];
    for (const { slot, order, origins } of drafted) {
      const lockedId = awaitedId ? undefined : this.stock.firstMissingFrom(stock, order.lines);
      if (lockedId) slot.postpone(lockedId);
      else
        await slot.unlessRefused(() => {
          slot.succeed(this.reserve(order, stock));
          placed.push({ order, origins });
        });
    }
    if (placed.length === 0) return;

    this.orders.insertWithLines(placed);
    await Promise.all([
      this.stock.store(stock),
      ...placed.flatMap(({ order: { id, holdExpiresAt } }) =>
        holdExpiresAt ? this.holds.scheduleExpiry(id, holdExpiresAt) : [],
      ),
    ]);
  }

  private async draftAll(slots: OrderSlot[], screening: Promise<void>): Promise<Drafted[]> {
    const inputs = slots.map(({ input }) => input);
    const [sources, ids] = await Promise.all([
      this.drafts.readSources(inputs),
      this.orders.reserveIds(inputs.map(({ lines }) => lines.length)),
      screening,
    ]);
    const references = new Set<string>();
    const drafting = slots.map(async (slot, index): Promise<Drafted[]> => {
      const { locationId, reference } = slot.input;
      if (!slot.outcome && reference && sources.store.uniqueOrderReferences) {
        // Whether it is taken is known only once the earlier order has been placed or refused.
        if (references.has(reference)) slot.postpone();
        references.add(reference);
      }
      const draft = slot.outcome
        ? undefined
        : await slot.unlessRefused(async () => {
            const priced = await this.drafts.draft(slot.input, sources);
            if (locationId) await this.locations.resolve(locationId);
            await this.references.claim(reference);
            return priced;
          });
      return draft ? [{ slot, ...newOrderOf(draft, ids[index]!) }] : [];
    });
    return (await Promise.all(drafting)).flat();
  }

  private reserve(order: OrderDto, stock: LockedStock): OrderDto {
    const backordered = this.stock.reserve(stock, order.lines, order.locationId ?? undefined);
    const summary = summaryOf(order);
    this.changes.record('order.created', summary, { after: summary });
    this.stock.recordChanges(stock, order.lines);
    return {
      ...order,
      lines: order.lines.map((line, index) => ({ ...line, quantityBackordered: backordered[index]! })),
    };
  }
}
