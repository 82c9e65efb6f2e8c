import { Injectable } from '@nestjs/common';
import { type PdfFile, PdfService } from '../../billing/pdf/pdf.service.js';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { OrderStockService } from '../../inventory/stock/order-stock.service.js';
import {
  type Entry,
  needsOf,
  type OrderLineQuantity,
  productIdsOf,
  productsOn,
} from '../../inventory/stock/stock-change.js';
import { Database } from '../../platform/database/database.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { OPEN_STATUSES, shippable } from '../orders/order-status.js';
import { OrdersService } from '../orders/orders.service.js';
import type { PickDto, PickListDto } from './pick-list.dto.js';
import { packingSlipPrintout, pickListPrintout } from './picking-printouts.js';
import { ShipmentsService } from './shipments.service.js';

/** The paper of the warehouse: what to pick, and what is in a parcel. */
@Injectable()
export class PickingService {
  constructor(
    private readonly database: Database,
    private readonly store: StoreSettingsService,
    private readonly locations: LocationsService,
    private readonly catalogue: CatalogueService,
    private readonly stock: OrderStockService,
    private readonly orders: OrdersService,
    private readonly shipments: ShipmentsService,
    private readonly pdf: PdfService,
  ) {}

  pickList(orderId: number): Promise<PickListDto> {
    return this.database.transaction(async () => {
      const order = await this.orders.lock(orderId);
      const open = OPEN_STATUSES.includes(order.status) ? order.lines : [];
      const lines = open
        .map((line) => ({ ...line, quantity: shippable(line) }))
        .filter(({ quantity }) => quantity.isPositive());
      const plans = await this.stock.planPicks(lines, order.locationId);
      const products = await this.catalogue.entriesOf(productIdsOf(productsOn(lines)));
      const names = new Map((await this.locations.listNames()).map(({ id, name }) => [id, name]));

      const picks = plans.flatMap((plan) => ('entries' in plan ? picksOf(plan.line, plan.entries) : []));
      const named = picks.map((pick): PickDto => {
        const { sku, name } = products.get(pick.productId)!;
        return { ...pick, sku, name, locationName: names.get(pick.locationId ?? 0) ?? null };
      });
      const waiting = open.filter(({ quantityBackordered }) => quantityBackordered.isPositive());
      return {
        picks: named.sort(
          (a, b) => collator.compare(a.locationName ?? '', b.locationName ?? '') || collator.compare(a.sku, b.sku),
        ),
        obstacles: [
          ...plans.flatMap((plan) => ('obstacle' in plan ? { lineId: plan.line.id, message: plan.obstacle } : [])),
          ...waiting.map(({ id, sku, quantityBackordered }) => ({
            lineId: id,
            message: `${quantityBackordered.toString()} of ${sku} are backordered.`,
          })),
        ],
      };
    });
  }

  async printPickList(orderId: number): Promise<PdfFile> {
    const list = await this.pickList(orderId);
    return this.pdf.render(pickListPrintout(await this.orders.get(orderId), list, await this.store.get()));
  }

  async printPackingSlip(orderId: number, id: number): Promise<PdfFile> {
    const [shipment, order] = [await this.shipments.get(orderId, id), await this.orders.get(orderId)];
    const products = await this.catalogue.entriesOf(
      productIdsOf(order.lines.flatMap(({ components }) => components ?? [])),
    );
    return this.pdf.render(packingSlipPrintout(order, shipment, products, await this.store.get()));
  }
}

/** Shelf 2 comes before Shelf 10. */
const collator = new Intl.Collator('en', { numeric: true });

/** An untracked product has no entries, and is still to be packed. */
function picksOf(line: OrderLineQuantity, entries: Entry[]): Omit<PickDto, 'sku' | 'name' | 'locationName'>[] {
  return needsOf(line).flatMap(({ orderLineId: lineId, productId, quantity }): ReturnType<typeof picksOf> => {
    const own = entries.filter((entry) => entry.productId === productId);
    if (own.length === 0) return [{ lineId, productId, locationId: null, lotCode: null, quantity }];
    return own.map(({ locationId, lotCode, quantity: taken }) => ({
      lineId,
      productId,
      locationId,
      lotCode,
      quantity: taken.negated(),
    }));
  });
}
