import { Injectable } from '@nestjs/common';
import { Decimal } from '../../platform/numbers/decimal.js';
import { OrderSheet } from './order-sheet.js';
import { type OrderLineQuantity, productIdsOf, productsOn } from './stock-change.js';
import { StockEvents } from './stock-events.service.js';
import { StockSheetRepository } from './stock-sheet.repository.js';
import { StockWriter } from './stock-writer.service.js';

type Line = Pick<OrderLineQuantity, 'productId' | 'components'>;

interface Placed {
  order: { lines: Line[] };
  asCaller: <T>(work: () => T) => T;
}

/** Reserves for several new orders on one sheet: `lock`, then `reserve` and `recordChanges` for each, then `store`. */
@Injectable()
export class NewOrderStockService {
  constructor(
    private readonly writer: StockWriter,
    private readonly sheets: StockSheetRepository,
    private readonly events: StockEvents,
  ) {}

  /** Unless it `mayWait`, it leaves out the products that another transaction has locked. */
  lock(lines: Line[], mayWait: boolean): Promise<OrderSheet> {
    const productIds = productIdsOf(productsOn(lines));
    if (mayWait) this.sheets.queueFor(productIds);
    return this.sheets.lock(productIds, { reservesOnly: true, skipsLocked: !mayWait });
  }

  missingFrom({ products }: OrderSheet, lines: Line[]): number[] {
    return productIdsOf(productsOn(lines))
      .filter((id) => !products.has(id))
      .sort((a, b) => a - b);
  }

  /** Returns how much of each line is backordered. If it refuses, the sheet is as it was. */
  reserve(sheet: OrderSheet, lines: OrderLineQuantity[], locationId?: number): Decimal[] {
    sheet.assertOrderable(lines, []);
    sheet.reserve(lines, locationId);
    return lines.map((line) => sheet.claims.backorderedOf(line));
  }

  /** The events of one order, with the quantities as it leaves them. */
  recordChanges(sheet: OrderSheet, lines: Line[]): void {
    this.events.recordStocks(productIdsOf(productsOn(lines)).flatMap((id) => sheet.products.get(id) ?? []));
  }

  async store(sheet: OrderSheet, orders: Placed[]): Promise<void> {
    await this.writer.store(sheet, { callerRecordsKits: true });
    const changed = new Set(sheet.changedComponentIds);
    if (changed.size === 0) return;
    const ofOrders = orders.map(({ order: { lines }, asCaller }) => ({
      asCaller,
      ids: productIdsOf(productsOn(lines)).filter((id) => changed.has(id)),
    }));
    // A lot that has expired changes a product even if its order was refused.
    const others = [...changed].filter((id) => !ofOrders.some(({ ids }) => ids.includes(id)));
    await Promise.all([
      ...ofOrders.map(({ ids, asCaller }) => asCaller(() => this.events.recordKitsOf(ids))),
      this.events.recordKitsOf(others),
    ]);
  }
}
