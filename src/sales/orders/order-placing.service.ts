import { Injectable } from '@nestjs/common';
import { taxesOf, type Totals } from '../../billing/pricing/pricing.js';
import { PricingService } from '../../billing/pricing/pricing.service.js';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import type { CatalogueEntry } from '../../catalogue/products/products.repository.js';
import type { CustomerDto } from '../../customers/customer.dto.js';
import { CustomersService } from '../../customers/customers.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { OrderStockService } from '../../inventory/stock/order-stock.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import type { StoreDto } from '../../store/store.dto.js';
import { HoldsService } from './holds.service.js';
import { type DraftLine, withTerms } from './order-lines.js';
import { OrderReferencesService } from './order-references.service.js';
import { summaryOf } from './order-status.js';
import type { OrderDto, OrderQuoteDto, PlaceOrderDto, PlaceOrderLineDto } from './order.dto.js';
import { OrdersRepository } from './orders.repository.js';
import { asOwnOrder, assertNoFreeLine, ownHoldSeconds } from './own-order.js';
import { shippingOfNewOrder } from './shipping-charge.js';

const UNSHIPPED = { quantityShipped: Decimal.ZERO, quantityReturned: Decimal.ZERO, quantityBackordered: Decimal.ZERO };

interface PricedOrder {
  lines: DraftLine[];
  totals: Totals;
  terms: Pick<OrderDto, 'pricesIncludeTax' | 'taxRounding' | 'discountAmount' | 'taxExemptReason'>;
  shippingIncludesTax: boolean;
}

@Injectable()
export class OrderPlacingService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly store: StoreSettingsService,
    private readonly pricing: PricingService,
    private readonly customers: CustomersService,
    private readonly locations: LocationsService,
    private readonly catalogue: CatalogueService,
    private readonly stock: OrderStockService,
    private readonly holds: HoldsService,
    private readonly references: OrderReferencesService,
    private readonly orders: OrdersRepository,
  ) {}

  place(sent: PlaceOrderDto): Promise<OrderDto> {
    const ownId = this.context.customerId;
    const input = ownId ? asOwnOrder(sent, ownId) : sent;
    return this.database.transaction(async () => {
      // Three round trips in all: these reads, then the stock's locks with the insert, then the rest with the commit.
      const [customer, locationId, resolved, store, { id, lineIds, now }] = await Promise.all([
        input.customerId ? this.customers.getReferenced(input.customerId) : undefined,
        input.locationId ? this.locations.resolve(input.locationId) : undefined,
        this.catalogue.resolve(input.lines),
        this.store.get(),
        this.orders.reserveIds(input.lines.length),
      ]);
      const { lines, totals, terms, shippingIncludesTax } = await this.price(input, resolved, customer, store);
      if (ownId) assertNoFreeLine(lines);
      await this.references.claim(input.reference);

      const holdSeconds = ownId ? ownHoldSeconds(input.holdSeconds, store) : input.holdSeconds;
      const order: OrderDto = {
        id,
        customerId: customer?.id ?? null,
        reference: input.reference ?? null,
        status: holdSeconds ? 'held' : 'confirmed',
        orderedAt: input.orderedAt ?? now,
        holdExpiresAt: holdSeconds ? new Date(Date.now() + holdSeconds * 1000) : null,
        locationId: locationId ?? null,
        shippingAddress: input.shippingAddress === undefined ? (customer?.address ?? null) : input.shippingAddress,
        ...totals,
        lines: lines.map((line, index) => ({ ...line, id: lineIds[index]!, ...UNSHIPPED })),
        createdAt: now,
        updatedAt: now,
        note: input.note ?? null,
        ...terms,
        taxes: taxesOf(lines, totals),
        customerName: customer?.name ?? null,
      };
      const summary = summaryOf(order);
      this.changes.record('order.created', summary, { after: summary });
      if (order.holdExpiresAt) await this.holds.scheduleExpiry(id, order.holdExpiresAt);
      // The insert runs while this process works out the reservations, and finds its products already locked.
      const reserving = this.stock.reserve(order.lines, locationId);
      this.orders.insertWithLines(order, {
        hasCustomersAddress: input.shippingAddress === undefined,
        shippingIncludesTax,
      });
      const backordered = await reserving;
      return {
        ...order,
        lines: order.lines.map((line, index) => ({ ...line, quantityBackordered: backordered[index]! })),
      };
    });
  }

  /** What `place` would charge. It neither checks nor reserves stock. */
  async quote(input: PlaceOrderDto): Promise<OrderQuoteDto> {
    const customer = input.customerId ? await this.customers.getReferenced(input.customerId) : undefined;
    const { lines, totals } = await this.price(
      input,
      await this.catalogue.resolve(input.lines),
      customer,
      await this.store.get(),
    );
    const { subtotal, tax, shippingAmount, total } = totals;
    return {
      lines: lines.map(({ productId, unitPrice, net, tax: lineTax }) => ({ productId, unitPrice, net, tax: lineTax })),
      subtotal,
      tax,
      shippingAmount,
      total,
    };
  }

  private async price(
    input: PlaceOrderDto,
    resolved: (PlaceOrderLineDto & { product: CatalogueEntry })[],
    customer: CustomerDto | undefined,
    store: StoreDto,
  ): Promise<PricedOrder> {
    const { pricesIncludeTax, taxRounding } = store;
    const taxExemptReason = customer?.taxExemptReason ?? null;
    const isExempt = taxExemptReason !== null;
    const terms = {
      pricesIncludeTax,
      taxRounding,
      taxExemptReason,
      discountAmount: input.discountAmount ?? Decimal.ZERO,
    };
    const shipping = shippingOfNewOrder(input, store, isExempt);
    const drafts = withTerms(resolved, [], { pricesIncludeTax, isExempt, wasExempt: isExempt });
    const { lines, ...totals } = await this.pricing.price(drafts, { ...terms, shipping });
    return { lines, totals, terms, shippingIncludesTax: shipping.includesTax };
  }
}
