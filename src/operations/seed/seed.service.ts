import { Injectable } from '@nestjs/common';
import { InvoicesService } from '../../billing/invoices/invoices.service.js';
import { ProductsService } from '../../catalogue/products/products.service.js';
import { CustomersService } from '../../customers/customers.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { Conflict } from '../../platform/failures.js';
import { SuppliersService } from '../../purchasing/suppliers/suppliers.service.js';
import { OrderPlacingService } from '../../sales/orders/order-placing.service.js';
import { ShipmentsService } from '../../sales/shipments/shipments.service.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { StoreService } from '../../store/store.service.js';
import { SampleShop, SUPPLIERS } from './sample-shop.js';

export interface SeedSize {
  products: number;
  orders: number;
}

type Progress = (label: string, done: number, total: number) => void;

const PRODUCT_BATCH = 1000;
const HISTORY_MS = 60 * 24 * 3_600_000;

/** Fills the store through the ordinary services, so that its books are as sound as any. */
@Injectable()
export class SeedService {
  constructor(
    private readonly settings: StoreSettingsService,
    private readonly store: StoreService,
    private readonly suppliers: SuppliersService,
    private readonly locations: LocationsService,
    private readonly products: ProductsService,
    private readonly customers: CustomersService,
    private readonly orders: OrderPlacingService,
    private readonly shipments: ShipmentsService,
    private readonly invoices: InvoicesService,
  ) {}

  async fill(size: SeedSize, progress: Progress): Promise<SeedSize & { customers: number }> {
    if (await this.store.hasData()) {
      throw new Conflict(
        'store_not_empty',
        'The store already has data, and only an empty one is seeded. To start afresh, use a new DATA_DIR or database.',
      );
    }
    const supplierIds: number[] = [];
    for (const supplier of SUPPLIERS) supplierIds.push((await this.suppliers.create(supplier)).id);
    await this.locations.create({ name: 'Shop floor' });
    const shop = new SampleShop(await this.settings.currency(), supplierIds);
    for (let done = 0; done < size.products; done += PRODUCT_BATCH) {
      const length = Math.min(PRODUCT_BATCH, size.products - done);
      await this.products.createMany(Array.from({ length }, (_, index) => shop.product(done + index)));
      progress('Products', done + length, size.products);
    }
    await this.store.refreshStatistics();

    const customerIds: number[] = [];
    while (customerIds.length < Math.max(5, size.orders / 10)) {
      customerIds.push((await this.customers.create(shop.customer(customerIds.length))).id);
    }

    let orders = 0;
    for (let index = 0; index < size.orders; index++) {
      const customerId = customerIds[shop.random(customerIds.length)];
      if (await this.sell(shop, size, customerId, index / size.orders)) orders++;
      progress('Orders', index + 1, size.orders);
    }
    return { products: size.products, customers: customerIds.length, orders };
  }

  /** Old orders are shipped and paid, newer ones only shipped, and half of the newest still open. */
  private async sell(
    shop: SampleShop,
    size: SeedSize,
    customerId: number | undefined,
    recency: number,
  ): Promise<boolean> {
    const orderedAt = new Date(Date.now() - (1 - recency) * HISTORY_MS);
    const order = await this.orders.place({ customerId, orderedAt, lines: shop.basket(size.products) }).catch(soldOut);
    if (order && (recency < 0.9 || shop.random(2) === 0)) {
      const { invoiceId } = await this.shipments.create(order.id, {});
      if (recency < 0.7) await this.invoices.pay(invoiceId, { amount: order.total });
    }
    return Boolean(order);
  }
}

function soldOut(error: unknown): undefined {
  if (error instanceof Conflict && error.code === 'insufficient_stock') return undefined;
  throw error;
}
