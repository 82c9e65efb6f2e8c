import { Injectable } from '@nestjs/common';
import { RefundsService } from '../../billing/refunds/refunds.service.js';
import type { CreateProductDto } from '../../catalogue/products/product.dto.js';
import { ProductsService } from '../../catalogue/products/products.service.js';
import { DEFAULT_LOCATION_ID } from '../../inventory/locations/location.entity.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { LotsService } from '../../inventory/lots/lots.service.js';
import { CorrectionsService } from '../../inventory/stock/corrections.service.js';
import { StockService } from '../../inventory/stock/stock.service.js';
import type { Currency } from '../../platform/numbers/currency.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { DAY_MS, dayOf } from '../../platform/validation/time.js';
import type { PurchaseOrderDto } from '../../purchasing/purchase-orders/purchase-order.dto.js';
import { PurchaseOrdersService } from '../../purchasing/purchase-orders/purchase-orders.service.js';
import { ReceiptsService } from '../../purchasing/purchase-orders/receipts.service.js';
import { SupplierReturnsService } from '../../purchasing/purchase-orders/supplier-returns.service.js';
import { OrderBillingService } from '../../sales/order-billing/order-billing.service.js';
import { OrderPlacingService } from '../../sales/orders/order-placing.service.js';
import type { OrderDto, PlaceOrderDto } from '../../sales/orders/order.dto.js';
import { ReturnsService } from '../../sales/returns/returns.service.js';
import { ShipmentsService } from '../../sales/shipments/shipments.service.js';
import { MAX_HOLD_SECONDS } from '../../store/store.dto.js';
import { StocktakesService } from '../../warehouse/stocktakes/stocktakes.service.js';
import { TransfersService } from '../../warehouse/transfers/transfers.service.js';
import { barcodeOf } from './sample-shop.js';

const of = (value: number): Decimal => Decimal.of(value);
const inDays = (days: number): string => dayOf(new Date(Date.now() + days * DAY_MS), 'UTC');

/** How many of a seed's products and orders the showcase makes. */
export const SHOWCASE_SIZE = { products: 5, orders: 8 };

export interface Stage {
  currency: Currency;
  supplierId: number;
  customerIds: number[];
  shopFloorId: number;
  /** Products 0 to just under this exist. */
  firstIndex: number;
}

/** The part of the sample shop that shows what plain selling does not: lots, kits, backorders, buying and corrections. */
@Injectable()
export class ShowcaseService {
  constructor(
    private readonly locations: LocationsService,
    private readonly products: ProductsService,
    private readonly stock: StockService,
    private readonly corrections: CorrectionsService,
    private readonly lots: LotsService,
    private readonly transfers: TransfersService,
    private readonly stocktakes: StocktakesService,
    private readonly purchases: PurchaseOrdersService,
    private readonly receipts: ReceiptsService,
    private readonly supplierReturns: SupplierReturnsService,
    private readonly orders: OrderPlacingService,
    private readonly shipments: ShipmentsService,
    private readonly returns: ReturnsService,
    private readonly billing: OrderBillingService,
    private readonly refunds: RefundsService,
  ) {}

  /** Pauses after each scene, so that the caller can spread them among its other orders. */
  async *play(stage: Stage): AsyncGenerator<void> {
    const { supplierId, customerIds, shopFloorId } = stage;
    const [tea, scale, cup, set, chair] = await this.createProducts(stage);
    const { id: damagedId } = await this.locations.create({ name: 'Damaged', isSellable: false });
    let turn = 0;
    const order = (productId: number, quantity: number, terms: Partial<PlaceOrderDto> = {}): Promise<OrderDto> =>
      this.orders.place({
        customerId: customerIds[turn++ % customerIds.length],
        lines: [{ productId, quantity: of(quantity) }],
        ...terms,
      });
    const buy = (...lines: [productId: number, quantity: number, unitCost: number][]): Promise<PurchaseOrderDto> =>
      this.purchases.create({
        supplierId,
        expectedAt: new Date(Date.now() + 5 * DAY_MS),
        lines: lines.map(([productId, quantity, unitCost]) => ({
          productId,
          quantity: of(quantity),
          unitCost: of(unitCost),
        })),
      });

    const purchase = await buy([tea, 30, 14], [scale, 6, 41], [cup, 60, 4]);
    const teaLots = [-3, 12, 200].map((days, index) => ({
      code: `T-${101 + index}`,
      quantity: of(10),
      expiresOn: inDays(days),
    }));
    const serials = Array.from({ length: 6 }, (_, index) => ({ code: `SC-${5001 + index}`, quantity: Decimal.ONE }));
    const lines = purchase.lines.map(({ id, quantity }, index) => ({
      lineId: id,
      quantity,
      lots: [teaLots, serials][index],
    }));
    await this.receipts.create(purchase.id, { lines, extraCost: of(45) });
    await this.transfers.create({
      fromLocationId: DEFAULT_LOCATION_ID,
      toLocationId: shopFloorId,
      lines: [{ productId: cup, quantity: of(12) }],
    });
    await this.products.setStock(cup, { locationId: shopFloorId, reorderLevel: of(12) });
    yield;

    const gift = await order(set, 3, { shippingAmount: of(6), discountAmount: of(5) });
    await this.billing.receivePayment({ orderId: gift.id, amount: gift.total, method: 'card' });
    await this.shipments.create(gift.id, { carrier: 'Post', trackingNumber: 'PP100200300' });
    yield;

    const { creditNoteId } = await this.returns.create(gift.id, {
      lines: [{ lineId: gift.lines[0]!.id, quantity: Decimal.ONE }],
      reason: 'Bought twice',
    });
    await this.refunds.create({ creditNoteId, amount: of(10), method: 'card' });
    await this.shipments.create((await order(scale, 2)).id, {});
    yield;

    const chipped = { productId: cup, quantity: of(5) };
    await this.transfers.create({
      fromLocationId: DEFAULT_LOCATION_ID,
      toLocationId: damagedId,
      lines: [chipped],
      reason: 'Chipped',
    });
    await this.supplierReturns.create(purchase.id, {
      locationId: damagedId,
      lines: [{ lineId: purchase.lines[2]!.id, quantity: of(3) }],
      reason: 'Chipped',
    });
    const mistake = await this.stock.adjust({ productId: cup, quantity: of(-20), reason: 'Breakage' });
    await this.corrections.reverse(mistake.id, { reason: 'Meant for another product' });
    yield;

    const loose = await order(tea, 2.5);
    await this.shipments.void(loose.id, (await this.shipments.create(loose.id, {})).id, { reason: 'Not collected' });
    await this.shipments.create(loose.id, {});
    await this.billing.credit({
      orderId: loose.id,
      reason: 'Late delivery',
      lines: [{ lineId: loose.lines[0]!.id, amount: of(5) }],
    });
    yield;

    const { id: stocktakeId } = await this.stocktakes.open({ locationId: shopFloorId });
    await this.stocktakes.count(stocktakeId, { lines: [{ productId: cup, quantity: of(11) }] });
    await this.stocktakes.complete(stocktakeId);
    await this.corrections.revalue({ productId: chair, unitCost: of(96), reason: 'Cost was missing' });
    // A recall: the first has been shipped, and the second is on the shelf.
    for (const code of ['SC-5001', 'SC-5006'])
      await this.lots.patch((await this.lots.findByCode(scale, code))!.id, { isBlocked: true });
    yield;

    await this.shipments.create((await order(chair, 5)).id, {});
    await order(chair, 2);
    await buy([chair, 4, 96]);
    await order(set, 2, { note: 'Gift wrap, please.' });
    await order(scale, 1);
    await order(tea, 1, { holdSeconds: MAX_HOLD_SECONDS });
  }

  private async createProducts({
    currency,
    supplierId,
    firstIndex,
  }: Stage): Promise<[number, number, number, number, number]> {
    let index = firstIndex;
    const create = async (
      sku: string,
      name: string,
      price: string,
      fields: Partial<CreateProductDto>,
    ): Promise<number> => {
      const terms = {
        price: currency.round(Decimal.of(price)),
        taxRate: Decimal.of('0.2'),
        category: 'Tea',
        supplierId,
      };
      return (await this.products.create({ sku, name, barcode: barcodeOf(index++), ...terms, ...fields })).id;
    };
    const tea = await create('TEA-SENCHA', 'Sencha, loose', '38', {
      tracking: 'lot',
      unit: 'kg',
      quantityStep: of(0.25),
      taxRate: of(0.07),
      reorderLevel: of(5),
      weightGrams: 1000,
    });
    const scale = await create('TEA-SCALE', 'Digital Tea Scale', '79.95', { tracking: 'serial', weightGrams: 420 });
    const cup = await create('TEA-CUP', 'Stoneware Tea Cup', '9.95', { quantityStep: Decimal.ONE, weightGrams: 210 });
    const components = [
      { productId: cup, quantity: of(2) },
      { productId: tea, quantity: of(0.25) },
    ];
    const set = await create('TEA-SET', 'Tea for Two', '27.95', { components, supplierId: null, weightGrams: 700 });
    const chair = await create('OAK-CHAIR', 'Oak Chair', '189', {
      category: 'Home',
      allowBackorder: true,
      quantityInStock: of(2),
      weightGrams: 5200,
    });
    return [tea, scale, cup, set, chair];
  }
}
