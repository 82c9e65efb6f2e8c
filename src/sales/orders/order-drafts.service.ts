import { Injectable } from '@nestjs/common';
import { taxesOf, type Totals } from '../../billing/pricing/pricing.js';
import { PricingService } from '../../billing/pricing/pricing.service.js';
import { CatalogueService, type NamedProducts } from '../../catalogue/products/catalogue.service.js';
import { CustomerDto } from '../../customers/customer.dto.js';
import { CustomersService } from '../../customers/customers.service.js';
import { UnknownReference } from '../../platform/failures.js';
import { merged } from '../../platform/merged.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { StoreDto } from '../../store/store.dto.js';
import { type DraftLine, withTerms } from './order-lines.js';
import { OrderDto, OrderQuoteDto, PlaceOrderDto } from './order.dto.js';
import type { NewIds, NewOrder } from './orders.repository.js';
import { assertNoFreeLine, ownHoldSeconds } from './own-order.js';
import { shippingOfNewOrder } from './shipping-charge.js';

const UNSHIPPED = { quantityShipped: Decimal.ZERO, quantityReturned: Decimal.ZERO, quantityBackordered: Decimal.ZERO };

/** What some orders name, read once for all of them. */
interface Sources {
  store: StoreDto;
  products: NamedProducts;
  customers: Map<number, CustomerDto>;
}

/** A new order that has its prices, and neither ids nor stock yet. */
interface OrderDraft {
  input: PlaceOrderDto;
  customer?: CustomerDto;
  lines: DraftLine[];
  totals: Totals;
  terms: Pick<OrderDto, 'pricesIncludeTax' | 'taxRounding' | 'discountAmount' | 'taxExemptReason'>;
  shippingIncludesTax: boolean;
  holdSeconds?: number;
}

export function newOrderOf(
  { input, customer, lines, totals, terms, shippingIncludesTax, holdSeconds }: OrderDraft,
  { id, lineIds, now }: NewIds,
): NewOrder {
  const order: OrderDto = {
    id,
    customerId: customer?.id ?? null,
    reference: input.reference ?? null,
    status: holdSeconds ? 'held' : 'confirmed',
    orderedAt: input.orderedAt ?? now,
    holdExpiresAt: holdSeconds ? new Date(Date.now() + holdSeconds * 1000) : null,
    locationId: input.locationId ?? null,
    shippingAddress: input.shippingAddress === undefined ? (customer?.address ?? null) : input.shippingAddress,
    ...totals,
    lines: lines.map((line, index) => merged(line, { id: lineIds[index]!, ...UNSHIPPED })),
    createdAt: now,
    updatedAt: now,
    note: input.note ?? null,
    ...terms,
    taxes: taxesOf(lines, totals),
    customerName: customer?.name ?? null,
  };
  return { order, origins: { hasCustomersAddress: input.shippingAddress === undefined, shippingIncludesTax } };
}

/** Works out what a new order says. It neither checks nor reserves stock. */
@Injectable()
export class OrderDraftsService {
  constructor(
    private readonly context: RequestContext,
    private readonly store: StoreSettingsService,
    private readonly pricing: PricingService,
    private readonly customers: CustomersService,
    private readonly catalogue: CatalogueService,
  ) {}

  async quote(input: PlaceOrderDto): Promise<OrderQuoteDto> {
    const { lines, totals } = await this.draft(input, await this.readSources([input]));
    const { subtotal, tax, shippingAmount, total } = totals;
    return {
      lines: lines.map(({ productId, unitPrice, net, tax: lineTax }) => ({ productId, unitPrice, net, tax: lineTax })),
      subtotal,
      tax,
      shippingAmount,
      total,
    };
  }

  async readSources(inputs: PlaceOrderDto[]): Promise<Sources> {
    const [store, products, customers] = await Promise.all([
      this.store.get(),
      this.catalogue.findNamed(inputs.flatMap(({ lines }) => lines)),
      this.customers.findMany(inputs.flatMap(({ customerId }) => customerId ?? [])),
    ]);
    return { store, products, customers };
  }

  async draft(input: PlaceOrderDto, { store, products, customers }: Sources): Promise<OrderDraft> {
    const customer = input.customerId ? customers.get(input.customerId) : undefined;
    if (input.customerId && !customer) throw new UnknownReference('customerId', 'customer', input.customerId);
    const resolved = this.catalogue.resolveIn(products, input.lines);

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
    const unpriced = withTerms(resolved, [], { pricesIncludeTax, isExempt, wasExempt: isExempt });
    const { lines, ...totals } = await this.pricing.price(unpriced, merged(terms, { shipping }));

    const isOwn = this.context.customerId !== undefined;
    if (isOwn) assertNoFreeLine(lines);
    const holdSeconds = isOwn ? ownHoldSeconds(input.holdSeconds, store) : input.holdSeconds;
    return { input, customer, lines, totals, terms, shippingIncludesTax: shipping.includesTax, holdSeconds };
  }
}
