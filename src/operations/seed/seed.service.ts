import pLimit from 'p-limit';
import { Injectable } from '@nestjs/common';
import { InvoicesService } from '../../billing/invoices/invoices.service.js';
import { ProductsService } from '../../catalogue/products/products.service.js';
import { CustomersService } from '../../customers/customers.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { Database } from '../../platform/database/database.js';
import { Conflict } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { SuppliersService } from '../../purchasing/suppliers/suppliers.service.js';
import { OrderPlacingService } from '../../sales/orders/order-placing.service.js';
import type { PlaceOrderLineDto } from '../../sales/orders/order.dto.js';
import { ShipmentsService } from '../../sales/shipments/shipments.service.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { StoreService } from '../../store/store.service.js';
import { StocktakesService } from '../../warehouse/stocktakes/stocktakes.service.js';
import { BackdatingRepository } from './backdating.repository.js';
import { SampleShop, SUPPLIERS } from './sample-shop.js';
import { SHOWCASE_SIZE, ShowcaseService } from './showcase.service.js';

export interface SeedSize {
  products: number;
  orders: number;
}

type Progress = (label: string, done: number, total: number) => void;

const PRODUCT_BATCH = 1000;
const HISTORY_DAYS = 60;
/** The showcase's other scenes follow the last order. */
const SCENES_AMONG_ORDERS = 6;
const BACKDATING_LIMIT_MS = 3_600_000;

/** Fills the store through the ordinary services, so that its books are as sound as any. */
@Injectable()
export class SeedService {
  /** A second call waits, and then finds the store filled. */
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly database: Database,
    private readonly settings: StoreSettingsService,
    private readonly store: StoreService,
    private readonly suppliers: SuppliersService,
    private readonly locations: LocationsService,
    private readonly products: ProductsService,
    private readonly customers: CustomersService,
    private readonly orders: OrderPlacingService,
    private readonly shipments: ShipmentsService,
    private readonly invoices: InvoicesService,
    private readonly stocktakes: StocktakesService,
    private readonly showcase: ShowcaseService,
    private readonly backdating: BackdatingRepository,
  ) {}

  fill(size: SeedSize, progress: Progress): Promise<SeedSize & { customers: number }> {
    return this.inTurn(() => this.fillEmpty(size, progress));
  }

  private async fillEmpty(size: SeedSize, progress: Progress): Promise<SeedSize & { customers: number }> {
    if (await this.store.hasData()) {
      throw new Conflict(
        'store_not_empty',
        'The store already has data, and only an empty one is seeded. To start afresh, use a new DATA_DIR or database.',
      );
    }
    const supplierIds: number[] = [];
    for (const supplier of SUPPLIERS) supplierIds.push((await this.suppliers.create(supplier)).id);
    const { id: shopFloorId } = await this.locations.create({ name: 'Shop floor' });

    // A shop that is too small for the showcase only sells.
    const hasShowcase = size.products > 2 * SHOWCASE_SIZE.products && size.orders > 2 * SHOWCASE_SIZE.orders;
    const shown = hasShowcase ? SHOWCASE_SIZE : { products: 0, orders: 0 };
    const plain = { products: size.products - shown.products, orders: size.orders - shown.orders };
    const currency = await this.settings.currency();
    const shop = new SampleShop(currency, supplierIds);
    for (let done = 0; done < plain.products; done += PRODUCT_BATCH) {
      const length = Math.min(PRODUCT_BATCH, plain.products - done);
      await this.products.createMany(Array.from({ length }, (_, index) => shop.product(done + index)));
      progress('Products', done + length, plain.products);
    }
    await this.store.refreshStatistics();

    const customerIds: number[] = [];
    while (customerIds.length < Math.max(5, size.orders / 10)) {
      customerIds.push((await this.customers.create(shop.customer(customerIds.length))).id);
    }

    const start = await this.backdating.now();
    const scenes = hasShowcase
      ? this.showcase.play({
          currency,
          supplierId: supplierIds[0]!,
          customerIds,
          shopFloorId,
          firstIndex: plain.products,
        })
      : undefined;
    let { orders } = shown;
    for (let index = 0; index < plain.orders; index++) {
      if (index % Math.ceil(plain.orders / SCENES_AMONG_ORDERS) === 0) await scenes?.next();
      const lines = shop.basket(plain.products);
      const customerId = customerIds[shop.random(customerIds.length)];
      const isSold =
        index === plain.orders - 1
          ? await this.sellInPart(lines[0]!.sku, customerId)
          : await this.sell(lines, customerId, index / plain.orders, shop);
      if (isSold) orders++;
      progress('Orders', index + 1, plain.orders);
    }
    while (scenes && !(await scenes.next()).done);
    await this.stocktakes.open({});

    const end = await this.backdating.now();
    if (orders > 0) {
      await this.database.transaction(() =>
        this.database.inBulk(BACKDATING_LIMIT_MS, undefined, () => this.backdating.stretch(start, end, HISTORY_DAYS)),
      );
    }
    return { products: size.products, customers: customerIds.length, orders };
  }

  /** Old orders are shipped and nearly all paid, newer ones only shipped, and half of the newest still open. */
  private async sell(
    lines: PlaceOrderLineDto[],
    customerId: number | undefined,
    recency: number,
    shop: SampleShop,
  ): Promise<boolean> {
    const order = await this.orders.place({ customerId, lines }).catch(soldOut);
    if (order && (recency < 0.9 || shop.random(2) === 0)) {
      const { invoiceId } = await this.shipments.create(order.id, {});
      if (recency < 0.7 && shop.random(25) > 0) await this.invoices.pay(invoiceId, { amount: order.total });
    }
    return Boolean(order);
  }

  /** Half is shipped and paid. The API's examples ship the rest, and return some of the first half. */
  private async sellInPart(sku: string, customerId: number | undefined): Promise<boolean> {
    const order = await this.orders.place({ customerId, lines: [{ sku, quantity: Decimal.of(4) }] }).catch(soldOut);
    if (!order) return false;
    const lines = [{ lineId: order.lines[0]!.id, quantity: Decimal.of(2) }];
    const { invoiceId } = await this.shipments.create(order.id, { lines });
    await this.invoices.pay(invoiceId, { amount: (await this.invoices.get(invoiceId)).total });
    return true;
  }
}

function soldOut(error: unknown): undefined {
  if (error instanceof Conflict && error.code === 'insufficient_stock') return undefined;
  throw error;
}
