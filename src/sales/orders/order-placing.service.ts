import { Injectable } from '@nestjs/common';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { NewOrderStockService } from '../../inventory/stock/new-order-stock.service.js';
import { OrderSheet } from '../../inventory/stock/order-sheet.js';
import { Batcher } from '../../platform/batching/batcher.js';
import { Slot } from '../../platform/batching/slot.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { IdempotencyService } from '../../platform/idempotency/idempotency.service.js';
import { RequestContext } from '../../platform/request-context.js';
import { MAX_LINES } from '../../store/line-parts.js';
import { HoldsService } from './holds.service.js';
import { newOrderOf, OrderDraftsService, type Sources } from './order-drafts.service.js';
import { OrderReferencesService } from './order-references.service.js';
import { summaryOf } from './order-status.js';
import type { OrderDto, PlaceOrderDto } from './order.dto.js';
import { type NewIds, type NewOrder, OrdersRepository } from './orders.repository.js';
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
      run: (slots, mayWait) => this.placeTogether(slots, mayWait),
    });
  }

  async place(input: PlaceOrderDto): Promise<OrderDto> {
    const { customerId } = this.context;
    return this.batcher.submit(customerId ? asOwnOrder(input, customerId) : input);
  }

  /** Two round trips for any number of orders: the reads with the locks, and the writes with the commit. */
  private async placeTogether(slots: OrderSlot[], mayWait: boolean): Promise<void> {
    const inputs = slots.map(({ input }) => input);
    // Products that are named by their id can be locked at once. SKUs and kits take a further round trip.
    const known = inputs.flatMap(({ lines }) => lines.flatMap(({ productId }) => (productId ? { productId } : [])));
    const [sources, ids, early] = await Promise.all([
      this.drafts.readSources(inputs),
      this.orders.reserveIds(inputs.map(({ lines }) => lines.length)),
      mayWait || known.length === 0 ? undefined : this.stock.lock(known, false),
    ]);
    const drafted = await this.draftAll(slots, sources, ids);
    if (drafted.length === 0) return;
    const lines = drafted.flatMap(({ order }) => order.lines);
    const sheet =
      early && this.stock.missingFrom(early, lines).length === 0 ? early : await this.stock.lock(lines, mayWait);

    const placed: (NewOrder & Pick<OrderSlot, 'asCaller'>)[] = [];
    for (const { slot, order, origins } of drafted) {
      const busy = mayWait ? [] : this.stock.missingFrom(sheet, order.lines);
      if (busy.length > 0) slot.postpone(`products ${busy.join()}`);
      else
        await slot.attempt(() => {
          slot.succeed(this.reserve(order, sheet));
          placed.push({ order, origins, asCaller: slot.asCaller });
        });
    }
    if (placed.length === 0) return;

    this.orders.insertWithLines(placed);
    await Promise.all([
      this.stock.store(sheet, placed),
      ...placed.flatMap(({ order: { id, holdExpiresAt } }) =>
        holdExpiresAt ? this.holds.scheduleExpiry(id, holdExpiresAt) : [],
      ),
    ]);
  }

  private async draftAll(slots: OrderSlot[], sources: Sources, ids: NewIds[]): Promise<Drafted[]> {
    const references = new Set<string>();
    const drafting = slots.map(async (slot, index): Promise<Drafted[]> => {
      const { locationId, reference } = slot.input;
      if (reference && sources.store.uniqueOrderReferences) {
        // Whether it is taken is known only once the earlier order has been placed or refused.
        if (references.has(reference)) slot.postpone(`reference ${reference}`);
        references.add(reference);
      }
      const draft = slot.outcome
        ? undefined
        : await slot.attempt(async () => {
            const priced = await this.drafts.draft(slot.input, sources);
            if (locationId) await this.locations.resolve(locationId);
            await this.references.claim(reference);
            return priced;
          });
      return draft ? [{ slot, ...newOrderOf(draft, ids[index]!) }] : [];
    });
    return (await Promise.all(drafting)).flat();
  }

  private reserve(order: OrderDto, sheet: OrderSheet): OrderDto {
    const backordered = this.stock.reserve(sheet, order.lines, order.locationId ?? undefined);
    const summary = summaryOf(order);
    this.changes.record('order.created', summary, { after: summary });
    this.stock.recordChanges(sheet, order.lines);
    return {
      ...order,
      lines: order.lines.map((line, index) => ({ ...line, quantityBackordered: backordered[index]! })),
    };
  }
}
