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
import { type OrderDraft, OrderDraftsService, orderOf } from './order-drafts.service.js';
import { OrderReferencesService } from './order-references.service.js';
import { summaryOf } from './order-status.js';
import type { OrderDto, PlaceOrderDto } from './order.dto.js';
import { type NewOrder, OrdersRepository } from './orders.repository.js';
import { asOwnOrder } from './own-order.js';

type OrderSlot = Slot<PlaceOrderDto, OrderDto>;

interface Drafted {
  slot: OrderSlot;
  draft: OrderDraft;
}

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

  /** Three round trips for any number of orders: the reads for the drafts, the locks, and the writes with the commit. */
  private async placeTogether(slots: OrderSlot[], mayWait: boolean): Promise<void> {
    const drafted = await this.draftAll(slots);
    if (drafted.length === 0) return;
    const [ids, sheet] = await Promise.all([
      this.orders.reserveIds(drafted.map(({ draft }) => draft.lines.length)),
      this.stock.lock(
        drafted.flatMap(({ draft }) => draft.lines),
        mayWait,
      ),
    ]);

    const placed: (NewOrder & Pick<OrderSlot, 'asCaller'>)[] = [];
    for (const [index, { slot, draft }] of drafted.entries()) {
      const busy = mayWait ? [] : this.stock.missingFrom(sheet, draft.lines);
      if (busy.length > 0) slot.postpone(`products ${busy.join()}`);
      const order = busy.length === 0 && (await slot.attempt(() => this.reserve(orderOf(draft, ids[index]!), sheet)));
      if (!order) continue;
      slot.succeed(order);
      const origins = {
        hasCustomersAddress: draft.input.shippingAddress === undefined,
        shippingIncludesTax: draft.shippingIncludesTax,
      };
      placed.push({ ...order, ...origins, asCaller: slot.asCaller });
    }
    if (placed.length === 0) return;

    this.orders.insertWithLines(placed);
    await Promise.all([
      this.stock.store(sheet, placed),
      ...placed.flatMap(({ id, holdExpiresAt }) => (holdExpiresAt ? this.holds.scheduleExpiry(id, holdExpiresAt) : [])),
    ]);
  }

  private async draftAll(slots: OrderSlot[]): Promise<Drafted[]> {
    const sources = await this.drafts.readSources(slots.map(({ input }) => input));
    const references = new Set<string>();
    const drafting = slots.map(async (slot): Promise<Drafted[]> => {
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
      return draft ? [{ slot, draft }] : [];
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
