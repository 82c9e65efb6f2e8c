import { Injectable } from '@nestjs/common';
import { PricingService } from '../../billing/pricing/pricing.service.js';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { CustomersService } from '../../customers/customers.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import type { Export } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { JsonList } from '../../platform/paging/json-list.js';
import { RequestContext } from '../../platform/request-context.js';
import { type AddressDto, isSameAddress } from '../../store/contact.dto.js';
import { isAllThatIsLeft, type LinePart } from '../../store/line-parts.js';
import { HoldsService } from './holds.service.js';
import { type DraftLine, withProductReferences, withTerms } from './order-lines.js';
import { assertAllows, statusAfter, summaryOf, unshipped } from './order-status.js';
import type {
  OrderDto,
  OrderFilter,
  OrderLineDto,
  OrderPage,
  OrderQuery,
  PatchOrderDto,
  PatchOrderLineDto,
  PlaceOrderDto,
} from './order.dto.js';
import { OrdersRepository } from './orders.repository.js';
import { asOwnOrder, assertNoFreeLine } from './own-order.js';

const UNSHIPPED = { quantityShipped: Decimal.ZERO, quantityReturned: Decimal.ZERO };

@Injectable()
export class OrdersService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly pricing: PricingService,
    private readonly customers: CustomersService,
    private readonly locations: LocationsService,
    private readonly catalogue: CatalogueService,
    private readonly stock: StockWriter,
    private readonly holds: HoldsService,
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

  place(sent: PlaceOrderDto): Promise<OrderDto> {
    const ownId = this.context.customerId;
    const input = ownId ? asOwnOrder(sent, ownId) : sent;
    return this.database.transaction(async () => {
      // Three round trips in all: these reads, then the stock's locks with the insert, then the rest with the commit.
      const [customer, locationId, lines, ids] = await Promise.all([
        input.customerId ? this.customers.getReferenced(input.customerId) : undefined,
        input.locationId ? this.locations.resolve(input.locationId) : undefined,
        this.draft(input.lines, []),
        this.orders.reserveIds(input.lines.length),
      ]);
      if (ownId) assertNoFreeLine(lines);
      const { id, lineIds, now } = ids;
      const order: OrderDto = {
        id,
        customerId: customer?.id ?? null,
        reference: input.reference ?? null,
        status: input.holdSeconds ? 'held' : 'confirmed',
        orderedAt: input.orderedAt ?? now,
        holdExpiresAt: input.holdSeconds ? new Date(Date.now() + input.holdSeconds * 1000) : null,
        locationId: locationId ?? null,
        shippingAddress: input.shippingAddress === undefined ? (customer?.address ?? null) : input.shippingAddress,
        ...this.pricing.total(lines, input.shippingAmount),
        lines: lines.map((line, index) => ({ ...line, id: lineIds[index]!, ...UNSHIPPED })),
        createdAt: now,
        updatedAt: now,
      };
      this.changes.record('order.created', summaryOf(order));
      if (order.holdExpiresAt) await this.holds.scheduleExpiry(id, order.holdExpiresAt);
      // The insert runs while this process works out the reservations, and finds its products already locked.
      const reserving = this.stock.reserve(order.lines, locationId);
      this.orders.insertWithLines(order, input.shippingAddress === undefined);
      await reserving;
      return order;
    });
  }

  edit(id: number, { lines: sentLines, ...header }: PatchOrderDto): Promise<void> {
    return this.database.transaction(async () => {
      const order = this.context.checkIfMatch(await this.orders.lock(id));
      assertAllows(order, 'edit');
      const address = await this.addressAfterEdit(order, header);
      if (header.locationId) await this.locations.resolve(header.locationId);
      const edited = { ...order, ...header };
      const drafts = sentLines && (await this.draft(sentLines, order.lines));
      const totals = this.pricing.total(drafts ?? order.lines, edited.shippingAmount);
      await this.orders.update(id, { ...header, ...address, ...totals });
      this.changes.record('order.updated', summaryOf({ ...edited, ...totals }));

      if (!drafts && edited.locationId === order.locationId) return;
      const lines = drafts ? await this.orders.saveLines(id, drafts) : order.lines;
      await this.stock.reserve(lines, edited.locationId ?? undefined, order.lines);
      await this.orders.deleteLinesExcept(id, lines);
    });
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

  /** Notes a shipment on a locked order. */
  async markShipped(order: OrderDto, parts: LinePart<OrderLineDto>[], shipmentId: number): Promise<void> {
    const status = statusAfter(order, isAllThatIsLeft(parts, order.lines, unshipped) ? 'shipRest' : 'shipPart');
    await this.orders.addToLines('quantity_shipped', parts);
    await this.orders.update(order.id, { status });
    this.changes.record('order.shipped', { ...summaryOf({ ...order, status }), shipmentId });
  }

  /** Notes a return on a locked order. */
  async markReturned(order: OrderDto, parts: LinePart<OrderLineDto>[], returnId: number): Promise<void> {
    await this.orders.addToLines('quantity_returned', parts);
    await this.orders.update(order.id, { updatedAt: new Date() });
    this.changes.record('order.returned', { ...summaryOf(order), returnId });
  }

  /** An address that is just the customer's follows a change of customer, unless the edit states one. */
  private async addressAfterEdit(
    order: OrderDto,
    { customerId, shippingAddress }: PatchOrderDto,
  ): Promise<{ shippingAddress?: AddressDto | null; hasCustomersAddress?: boolean }> {
    const next =
      customerId && customerId !== order.customerId ? await this.customers.getReferenced(customerId) : undefined;
    if (shippingAddress !== undefined) {
      return next || !isSameAddress(shippingAddress, order.shippingAddress) ? { hasCustomersAddress: false } : {};
    }
    return next && (await this.shipsToCustomer(order))
      ? { shippingAddress: next.address, hasCustomersAddress: true }
      : {};
  }

  private async shipsToCustomer({ id, customerId, shippingAddress }: OrderDto): Promise<boolean> {
    if (await this.orders.hasCustomersAddress(id)) return true;
    return isSameAddress(shippingAddress, customerId ? (await this.customers.get(customerId)).address : null);
  }

  private async draft(sent: PatchOrderLineDto[], present: OrderLineDto[]): Promise<DraftLine[]> {
    const lines = await this.catalogue.resolve(withProductReferences(sent, present));
    return this.pricing.priceLines(withTerms(lines, present));
  }
}
