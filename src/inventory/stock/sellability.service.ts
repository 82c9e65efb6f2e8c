import { Injectable } from '@nestjs/common';
import { LocationsService } from '../locations/locations.service.js';
import type { OrderSheet } from './order-sheet.js';
import { SellabilityRepository } from './sellability.repository.js';
import { StockEvents } from './stock-events.service.js';
import { locationIsReserved } from './stock-failures.js';
import { StockWriter } from './stock-writer.service.js';

/** Brings stock and reservations in line with a location that stops or starts being sellable. */
@Injectable()
export class SellabilityService {
  constructor(
    locations: LocationsService,
    private readonly writer: StockWriter,
    private readonly events: StockEvents,
    private readonly sellability: SellabilityRepository,
  ) {
    locations.onSellabilityChange((id) => this.apply(id));
  }

  /** Follows a location whose `isSellable` has just been written. All other writes of stock wait for the commit. */
  private async apply(locationId: number): Promise<void> {
    const { sellability } = this;
    await sellability.lockAllStock(locationId);
    const claims = await sellability.findClaims(locationId);
    const moveClaims = (sheet: OrderSheet): void => {
      const stuck = claims.filter((claim) => claim.isBound || !sheet.reserveElsewhere(claim, locationId));
      if (stuck.length === 0) return;
      throw locationIsReserved(
        locationId,
        stuck.map((claim) => ({ ...claim, sku: sheet.stockOf(claim.productId).product.sku })),
      );
    };
    await this.writer.write(claims, moveClaims, {
      lines: claims.map(({ orderLineId }) => ({ id: orderLineId })),
      isPartOfBulk: true,
    });
    await sellability.updatePlainTotals();
    await this.writer.refreshInBulk((afterId, limit) => sellability.findWithLotsOrBackorders(afterId, limit));
    await this.events.recordBulk(sellability.affected, sellability.notLowBefore);
  }
}
