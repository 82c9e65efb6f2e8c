import { Injectable } from '@nestjs/common';
import { Decimal } from '../../platform/numbers/decimal.js';
import { type Kit, quantitiesOfKit } from './kit-stock.js';
import { OrderSheet } from './order-sheet.js';
import { type OrderLineQuantity, productIdsOf, productsOn } from './stock-change.js';
import { StockEvents } from './stock-events.service.js';
import { StockSheetRepository } from './stock-sheet.repository.js';
import { StockWriter } from './stock-writer.service.js';

type Line = Pick<OrderLineQuantity, 'productId' | 'components'>;

export interface LockedStock {
  sheet: OrderSheet;
  /** The kits that the sheet's products are part of. */
  kits: Kit[];
}

/** Reserves for several new orders on one sheet: `lock`, then `reserve` and `recordChanges` for each, then `store`. */
@Injectable()
export class NewOrderStockService {
  constructor(
    private readonly writer: StockWriter,
    private readonly sheets: StockSheetRepository,
    private readonly events: StockEvents,
  ) {}

  /**
   * Leaves out the products that another transaction has locked. With `awaitedId`, it first waits for that one while
   * holding no other, so that the wait holds up no other order, and then leaves none out.
   */
  async lock(lines: Line[], awaitedId?: number): Promise<LockedStock> {
    const productIds = productIdsOf(productsOn(lines));
    if (awaitedId) await this.sheets.waitUntilFree(awaitedId);
    const sheet = await this.sheets.lock(productIds, { reservesOnly: true, skipsLocked: !awaitedId });
    const componentIds = productIds.filter((id) => sheet.products.get(id)?.product.isComponent);
    return { sheet, kits: componentIds.length > 0 ? await this.sheets.readKitsOf(componentIds) : [] };
  }

  firstMissingFrom({ sheet }: LockedStock, lines: Line[]): number | undefined {
    return productIdsOf(productsOn(lines)).find((id) => !sheet.products.has(id));
  }

  /** Returns how much of each line is backordered. If it refuses, the sheet is as it was. */
  reserve({ sheet }: LockedStock, lines: OrderLineQuantity[], locationId?: number): Decimal[] {
    sheet.assertOrderable(lines, []);
    sheet.reserve(lines, locationId);
    return lines.map((line) => sheet.claims.backorderedOf(line));
  }

  /** The events of one order, with the quantities as it leaves them. */
  recordChanges({ sheet, kits }: LockedStock, lines: Line[]): void {
    const stocks = productIdsOf(productsOn(lines)).flatMap((id) => sheet.products.get(id) ?? []);
    const changedIds = new Set(stocks.filter((stock) => stock.hasUnrecordedChange).map(({ product }) => product.id));
    this.events.recordStocks(stocks);
    for (const kit of kits) {
      if (kit.components.some(({ productId }) => changedIds.has(productId)))
        this.events.recordChanged(kit, quantitiesOfKit(kit, sheet.products));
    }
  }

  async store({ sheet }: LockedStock): Promise<void> {
    await this.writer.store(sheet);
  }
}
