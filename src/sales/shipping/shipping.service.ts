import { Injectable } from '@nestjs/common';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { CustomersService } from '../../customers/customers.service.js';
import { DEFAULT_LOCATION_ID } from '../../inventory/locations/location.entity.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { Unprocessable } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import { unshipped } from '../orders/order-status.js';
import type { OrderLineDto, PlaceOrderDto } from '../orders/order.dto.js';
import { OrdersService } from '../orders/orders.service.js';
import { ShippingProvider } from './shipping-provider.js';
import type { ParcelQuotesDto, ShippingQuotesDto } from './shipping.dto.js';

type Content = Pick<OrderLineDto, 'productId' | 'sku' | 'name' | 'quantity'>;

@Injectable()
export class ShippingService {
  constructor(
    private readonly context: RequestContext,
    private readonly orders: OrdersService,
    private readonly customers: CustomersService,
    private readonly locations: LocationsService,
    private readonly catalogue: CatalogueService,
    private readonly provider: ShippingProvider,
  ) {}

  /** Of a partly shipped order, only the rest is weighed. */
  async quote(orderId: number): Promise<ShippingQuotesDto> {
    const order = await this.orders.get(orderId);
    const lines = order.lines.map((line) => ({
      ...line,
      quantity: order.status === 'partially_shipped' ? unshipped(line) : line.quantity,
    }));
    return { orderId, ...(await this.quoteParcel(order, lines, `Order ${orderId}`)) };
  }

  async quoteUnplaced(order: PlaceOrderDto): Promise<ParcelQuotesDto> {
    const lines = (await this.catalogue.resolve(order.lines)).map(({ product, quantity }) => ({
      ...product,
      productId: product.id,
      quantity,
    }));
    return this.quoteParcel(order, lines, 'The order');
  }

  /** No transaction is open here, so no connection is held while the provider is asked. */
  private async quoteParcel(
    order: Omit<PlaceOrderDto, 'lines'>,
    lines: Content[],
    name: string,
  ): Promise<ParcelQuotesDto> {
    const { shippingAddress, customerId } = order;
    const to = shippingAddress ?? (customerId && (await this.customers.getReferenced(customerId)).address);
    if (!to)
      throw new Unprocessable('missing_address', `${name} has no shippingAddress, and no customer with an address.`);

    const locationId = order.locationId ?? DEFAULT_LOCATION_ID;
    // A customer may not read locations or inactive products, but their quote depends on both.
    const [address, { weightGrams, unweighed }] = await this.context.asSystem(() =>
      Promise.all([this.locations.addressOf(locationId), this.weigh(lines)]),
    );
    const { quotes, warnings } = await this.provider.quote(
      { from: { locationId, address }, to, weightGrams },
      this.context.signal,
    );
    return {
      quotes: quotes.toSorted((a, b) => a.amount.compare(b.amount)),
      warnings: [...unweighed.map((product) => `${product} has no weight, and was counted as 0 g.`), ...warnings],
    };
  }

  private async weigh(lines: Content[]): Promise<{ weightGrams: Decimal; unweighed: string[] }> {
    const products = await this.catalogue.entriesOf(lines.map(({ productId }) => productId));
    const unweighed = new Set<string>();
    const parts = lines.map(({ productId, name, sku, quantity }) => {
      const weight = products.get(productId)?.weightGrams ?? null;
      if (weight === null && quantity.isPositive()) unweighed.add(`${name} (${sku})`);
      return quantity.times(Decimal.of(weight ?? 0));
    });
    return { weightGrams: Decimal.sum(parts), unweighed: [...unweighed] };
  }
}
