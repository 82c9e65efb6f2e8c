import { Injectable } from '@nestjs/common';
import { Conflict } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { OrderSheet } from './order-sheet.js';
import { type Entry, type OrderLineQuantity, productIdsOf, productsOn } from './stock-change.js';
import { StockSheetRepository } from './stock-sheet.repository.js';
import { namingLots, StockWriter } from './stock-writer.service.js';

/** What to take from the shelves for a line, or why that cannot be done. */
export type PickPlan = { line: OrderLineQuantity } & ({ entries: Entry[] } | { obstacle: string });

/** What orders do to stock. Every method needs an open transaction. */
@Injectable()
export class OrderStockService {
  constructor(
    private readonly writer: StockWriter,
    private readonly sheets: StockSheetRepository,
  ) {}

  /** Reserves an edited order's `lines`, after freeing what `replaced` had, so that it can use its own stock. */
  async reserve(
    lines: OrderLineQuantity[],
    locationId: number | undefined,
    replaced: OrderLineQuantity[],
  ): Promise<void> {
    const products = productsOn([...lines, ...replaced]);
    this.sheets.queueFor(productIdsOf(products));
    const change = (sheet: OrderSheet): void => {
      sheet.assertOrderable(lines, replaced);
      sheet.releaseAll();
      sheet.reserve(lines, locationId);
    };
    await this.writer.write(products, change, { lines: replaced, reservesOnly: true });
  }

  async release(lines: OrderLineQuantity[]): Promise<void> {
    await this.writer.write(productsOn(lines), (sheet) => sheet.releaseAll(), { lines, reservesOnly: true });
  }

  /** Returns what the goods had cost, for each line that took stock. */
  async ship(
    lines: OrderLineQuantity[],
    order: { id: number; locationId: number | null },
    shipmentId: number,
  ): Promise<Map<number, Decimal>> {
    const costs = new Map<number, Decimal>();
    const cause = { kind: 'shipment', causeType: 'order', causeId: order.id, documentId: shipmentId } as const;
    const change = (sheet: OrderSheet): void => {
      sheet.ship(lines, cause, order.locationId ?? undefined);
      for (const { orderLineId, quantity, unitCost } of sheet.entries) {
        costs.set(orderLineId!, (costs.get(orderLineId!) ?? Decimal.ZERO).minus(quantity.times(unitCost)));
      }
    };
    await this.writer.write(productsOn(lines), change, { lines, ...namingLots(lines) });
    return costs;
  }

  /** What shipping these lines would take now. Nothing is stored. */
  async planPicks(lines: OrderLineQuantity[], locationId: number | null): Promise<PickPlan[]> {
    const sheet = await this.sheets.lock(productIdsOf(productsOn(lines)), { lines });
    return lines.map((line) => {
      const start = sheet.entries.length;
      try {
        sheet.ship([line], { kind: 'shipment' }, locationId ?? undefined);
        return { line, entries: sheet.entries.slice(start) };
      } catch (error) {
        if (error instanceof Conflict) return { line, obstacle: error.message };
        throw error;
      }
    });
  }
}
