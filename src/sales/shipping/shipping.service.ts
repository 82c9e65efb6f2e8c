import { Injectable } from '@nestjs/common';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { CustomersService } from '../../customers/customers.service.js';
import { DEFAULT_LOCATION_ID } from '../../inventory/locations/location.entity.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { Failure } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import type { AddressDto } from '../../store/contact.dto.js';
import { unshipped } from '../orders/order-status.js';
import type { OrderDto } from '../orders/order.dto.js';
import { OrdersService } from '../orders/orders.service.js';
import { ShippingProvider } from './shipping-provider.js';
import type { ShippingQuotesDto } from './shipping.dto.js';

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

  /** No transaction is open here, so no connection is held while the provider is asked. */
  async quote(orderId: number): Promise<ShippingQuotesDto> {
    const order = await this.orders.get(orderId);
    const to = await this.destinationOf(order);
    const locationId = order.locationId ?? DEFAULT_LOCATION_ID;
    // A customer may not read locations or inactive products, but their quote depends on both.
    const [address, { weightGrams, unweighed }] = await this.context.asSystem(() =>
      Promise.all([this.locations.addressOf(locationId), this.weigh(order)]),
    );

    const { quotes, warnings } = await this.provider.quote(
      { from: { locationId, address }, to, weightGrams },
      this.context.signal,
    );
    return {
      orderId,
      quotes: quotes.toSorted((a, b) => a.amount.compare(b.amount)),
      warnings: [...unweighed.map((product) => `${product} has no weight, and was counted as 0 g.`), ...warnings],
    };
  }

  private async destinationOf({ id, shippingAddress, customerId }: OrderDto): Promise<AddressDto> {
    const address = shippingAddress ?? (customerId && (await this.customers.get(customerId)).address);
    if (address) return address;
    throw new Failure(
      'unprocessable',
      'missing_address',
      `Order ${id} has no shippingAddress, and no customer with an address.`,
    );
  }

  /** Of a partly shipped order, only the rest is weighed. */
  private async weigh({ status, lines }: OrderDto): Promise<{ weightGrams: Decimal; unweighed: string[] }> {
    const weights = await this.catalogue.weightsOf(lines.map(({ productId }) => productId));
    const unweighed = new Set<string>();
    const parts = lines.map((line) => {
      const quantity = status === 'partially_shipped' ? unshipped(line) : line.quantity;
      const weight = weights.get(line.productId) ?? null;
      if (weight === null && quantity.isPositive()) unweighed.add(`${line.name} (${line.sku})`);
      return quantity.times(Decimal.of(weight ?? 0));
    });
    return { weightGrams: Decimal.sum(parts), unweighed: [...unweighed] };
  }
}
