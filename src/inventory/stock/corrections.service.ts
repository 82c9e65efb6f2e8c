import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { Conflict } from '../../platform/failures.js';
import { LocationsService } from '../locations/locations.service.js';
import { MovementsRepository } from './movements.repository.js';
import type { LockedProduct } from './product-stock.js';
import { asItMoved, productsOn, type StockChange } from './stock-change.js';
import { type Reopened, StockWriter } from './stock-writer.service.js';
import type { CorrectionDto, MovementDto, MovementKind, RevaluationDto } from './stock.dto.js';
import type { StockMovement } from './stock.entity.js';

const INSTEAD: Partial<Record<MovementKind, string>> = {
  shipment: 'Void its shipment.',
  receipt: 'Void its receipt.',
  supplier_return: 'Void its return.',
  return: 'Adjust the stock, or order and ship the goods again.',
  transfer: 'Transfer the goods back.',
  write_off: 'Its product has been deleted.',
  reversal: 'Book the original again.',
};

/** Undoes movements by further ones, after which the valuation leaves both out. */
@Injectable()
export class CorrectionsService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly locations: LocationsService,
    private readonly writer: StockWriter,
    private readonly movements: MovementsRepository,
  ) {}

  reverse(id: number, { reason }: CorrectionDto): Promise<MovementDto> {
    return this.database.transaction(async () => {
      const movement = await this.movements.get(id);
      const { productId, kind } = movement;
      const instead = INSTEAD[kind];
      if (instead) throw new Conflict('not_reversible', `Movement ${id} is of the kind ${kind}. ${instead}`);

      await this.writer.lockProducts([{ productId }]);
      const standing = await this.movements.findStanding({ id: In(await this.movements.findSiblings(movement)) });
      if (standing.length === 0) {
        const { reversedById } = await this.movements.get(id);
        throw new Conflict('movement_reversed', `Movement ${id} has already been undone by movement ${reversedById}.`);
      }
      this.changes.note('product', productId, 'movement_reversed', {
        before: { movementId: null },
        after: { movementId: id },
      });
      const [reversalId] = await this.undo(standing, reason);
      this.changes.recordEvent(
        'stock.reversed',
        { productId, movementId: reversalId, correctsId: id },
        `product:${productId}`,
      );
      return this.movements.get(reversalId!);
    });
  }

  revalue({ productId, unitCost, reason }: RevaluationDto): Promise<MovementDto> {
    return this.database.transaction(async () => {
      const movementId = await this.writer.revalue(productId, unitCost, reason);
      this.changes.recordEvent('stock.revalued', { productId, movementId, unitCost }, `product:${productId}`);
      return this.movements.get(movementId);
    });
  }

  /** What a locked purchase order has received and sent back, without what was voided. */
  movementsOfPurchase(id: number): Promise<StockMovement[]> {
    return this.movements.findStanding({ causeType: 'purchase_order', causeId: id });
  }

  movementsOfShipment(shipmentId: number, orderLineIds: number[]): Promise<StockMovement[]> {
    return this.movements.findStanding({ orderLineId: In(orderLineIds), kind: 'shipment', documentId: shipmentId });
  }

  /** Needs an open transaction, and a lock that keeps others from undoing the same movements. */
  async undo(movements: StockMovement[], reason?: string | null, reopened?: Reopened): Promise<number[]> {
    const places = new Map<number, number>();
    for (const id of new Set(movements.map(({ locationId }) => locationId))) {
      places.set(id, await this.locations.resolveOrDefault(id));
    }
    await this.lockUndeleted([...movements, ...productsOn(reopened?.lines ?? [])]);

    const reversals = movements.map((movement): StockChange => {
      const {
        id,
        productId,
        locationId,
        quantity,
        unitCost,
        causeType,
        causeId,
        documentId,
        orderLineId,
        purchaseLineId,
      } = movement;
      const cause = {
        causeType,
        causeId,
        documentId,
        orderLineId,
        purchaseLineId,
        reason,
        correctsId: id,
        ...asItMoved(movement),
      };

      return {
        productId,
        locationId: places.get(locationId)!,
        quantity: quantity.negated(),
        unitCost,
        kind: 'reversal',
        ...cause,
      };
    });
    return this.writer.correct(reversals, reopened);
  }

  /** Locks the products of a document, and refuses if one has been deleted. */
  async lockUndeleted(affected: { productId: number }[]): Promise<Map<number, LockedProduct>> {
    const existing = await this.writer.lockProducts(affected);
    const deleted = affected.find(({ productId }) => !existing.has(productId));
    if (deleted)
      throw new Conflict(
        'product_deleted',
        `Product ${deleted.productId} has been deleted, and its stock written off.`,
      );
    return existing;
  }
}
