import { Injectable } from '@nestjs/common';
import { CreditNotesService } from '../../billing/credit-notes/credit-notes.service.js';
import { InvoicesService } from '../../billing/invoices/invoices.service.js';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { CorrectionsService } from '../../inventory/stock/corrections.service.js';
import { OrderStockService } from '../../inventory/stock/order-stock.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { Conflict } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { RequestContext } from '../../platform/request-context.js';
import { negated, takeParts } from '../../store/line-parts.js';
import { assertNotVoided, type VoidDto } from '../../store/void.dto.js';
import { assertAllows, shippable, summaryOf } from '../orders/order-status.js';
import type { OrderLineDto } from '../orders/order.dto.js';
import { OrdersService } from '../orders/orders.service.js';
import type { CreateShipmentDto, PatchShipmentDto, ShipmentDto, ShipmentPage } from './shipment.dto.js';
import { ShipmentsRepository } from './shipments.repository.js';

@Injectable()
export class ShipmentsService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly orders: OrdersService,
    private readonly locations: LocationsService,
    private readonly catalogue: CatalogueService,
    private readonly stock: OrderStockService,
    private readonly corrections: CorrectionsService,
    private readonly invoices: InvoicesService,
    private readonly creditNotes: CreditNotesService,
    private readonly shipments: ShipmentsRepository,
  ) {}

  async list(orderId: number, query: PageQuery): Promise<ShipmentPage> {
    await this.orders.get(orderId);
    return this.shipments.listOfOrder(orderId, query);
  }

  async get(orderId: number, id: number): Promise<ShipmentDto> {
    await this.orders.get(orderId);
    return this.shipments.get(id, { orderId });
  }

  create(orderId: number, { lines, ...details }: CreateShipmentDto): Promise<ShipmentDto> {
    return this.database.transaction(async () => {
      const order = await this.orders.lockForEdit(orderId);
      assertAllows(order, 'ship');
      const advice = ({ quantityBackordered }: OrderLineDto): string =>
        quantityBackordered.isPositive() ? `Another ${quantityBackordered.toString()} are backordered.` : '';
      const parts = takeParts(order.lines, lines, { remaining: shippable, verb: 'ship', advice });
      if (parts.length === 0)
        throw new Conflict('nothing_reserved', `All that is left of order ${orderId} is backordered.`);
      await this.catalogue.assertPartsOnStep(parts, shippable);

      const id = await this.shipments.insertWithLines(orderId, details, parts);
      await this.orders.markShipped(order, parts, id);
      const costs = await this.stock.ship(
        parts.map(({ line, ...part }) => ({ ...line, ...part })),
        order,
        id,
      );
      const billed = parts.map((part) => ({ ...part, cost: costs.get(part.line.id) ?? Decimal.ZERO }));
      await this.invoices.raise(order, id, billed);
      return this.shipments.get(id);
    });
  }

  patch(orderId: number, id: number, input: PatchShipmentDto): Promise<void> {
    return this.database.transaction(async () => {
      const order = await this.orders.get(orderId);
      await this.shipments.get(id, { orderId });
      const before = this.context.checkIfMatch(await this.shipments.lock(id));
      await this.shipments.update(id, input);
      const versions = { before: { ...before, shipmentId: null }, after: { ...input, shipmentId: id } };
      this.changes.record('order.shipment_updated', { ...summaryOf(order), shipmentId: id }, versions);
    });
  }

  void(orderId: number, id: number, { reason }: VoidDto): Promise<ShipmentDto> {
    return this.database.transaction(async () => {
      const order = await this.orders.lock(orderId);
      const shipment = await this.shipments.get(id, { orderId });
      this.context.checkIfMatch(order, shipment);
      assertNotVoided(shipment, `Shipment ${id}`);
      if (await this.creditNotes.hasReturnSince(shipment.invoiceId)) {
        throw new Conflict(
          'shipment_returned',
          `A line of shipment ${id} has had a return since, which may be of its goods. Take them back as a return instead.`,
        );
      }

      const parts = takeParts(order.lines, shipment.lines, { remaining: (line) => line.quantityShipped, verb: 'void' });
      await this.shipments.update(id, { voidedAt: new Date(), voidReason: reason });
      await this.orders.markShipped(order, negated(parts), id);

      const locationId = order.locationId ? await this.locations.resolveOrDefault(order.locationId) : undefined;
      if (locationId && locationId !== order.locationId) await this.orders.moveTo(orderId, locationId);
      const movements = await this.corrections.movementsOfShipment(
        id,
        parts.map(({ line }) => line.id),
      );
      const lines = order.status === 'cancelled' ? [] : parts.map(({ line, quantity }) => ({ ...line, quantity }));
      await this.corrections.undo(movements, reason, { lines, locationId });
      await this.creditNotes.raiseForVoid(
        order,
        await this.invoices.getWhole(shipment.invoiceId),
        reason ?? `Shipment ${id} was voided.`,
        order.status !== 'cancelled',
      );
      return this.shipments.get(id);
    });
  }
}
