import { Injectable } from '@nestjs/common';
import sql, { join, type Sql } from 'sql-template-tag';
import { Database } from '../../platform/database/database.js';
import { arrayOf, prepared, tableOf } from '../../platform/database/sql.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { Level, type LockedProduct, ProductStock } from './product-stock.js';
import type { Entry } from './stock-change.js';
import { StockSheet } from './stock-sheet.js';
import type { Reservation, StockLevel } from './stock.entity.js';

type LevelRow = Pick<StockLevel, 'productId' | 'locationId' | 'onHand' | 'reserved'>;

const MAX_QUEUES = 20;
const TOTAL_COLUMNS = {
  id: 'bigint',
  onHand: 'numeric',
  reserved: 'numeric',
  unsellable: 'numeric',
  averageCost: 'numeric',
};
const LEVEL_COLUMNS = { productId: 'bigint', locationId: 'bigint', onHand: 'numeric', reserved: 'numeric' };
const RESERVATION_COLUMNS = { orderLineId: 'bigint', locationId: 'bigint', productId: 'bigint', quantity: 'numeric' };

/** Loads a sheet under row locks, and stores what changed on it. */
@Injectable()
export class StockSheetRepository {
  constructor(private readonly database: Database) {}

  /**
   * Takes an advisory lock for each product before its row lock, for speed. All who wait for a row are woken each time
   * it changes, while an advisory lock wakes only the next. Call it only while holding no product's lock.
   */
  queueFor(productIds: number[]): void {
    // Each such lock takes a slot of shared memory, of which there are a few thousand.
    if (productIds.length > MAX_QUEUES) return;
    const inOrder = productIds.toSorted((a, b) => a - b);
    this.database.writeWithoutWaiting(
      prepared(sql`SELECT count(pg_advisory_xact_lock(id)) FROM unnest(${arrayOf(inOrder, 'bigint')}) id`),
    );
  }

  /** Without `mayAddLevels` it spares a read, and no stock may come to a location where the product has never been. */
  async lock(productIds: number[], orderLineIds: number[], mayAddLevels = true): Promise<StockSheet> {
    // A product's row stands for all of its stock. Taking the rows in id order rules out deadlocks.
    const locking = this.database.write<LockedProduct>(
      prepared(sql`SELECT id, sku, cost, average_cost AS "averageCost", reorder_level AS "reorderLevel",
          track_inventory AS "trackInventory", is_active AS "isActive", is_low_stock AS "isLowStock"
        FROM products WHERE id = ANY(${arrayOf(productIds, 'bigint')}) AND deleted_at IS NULL ORDER BY id FOR NO KEY UPDATE`),
    );
    // A later statement, so that it sees what the previous holder of the locks committed.
    const reading = this.database.write<LevelRow & { isSellable: boolean }>(
      prepared(sql`SELECT product_id AS "productId", location_id AS "locationId", on_hand AS "onHand", reserved,
          is_sellable AS "isSellable"
        FROM stock_levels JOIN locations ON locations.id = location_id
        WHERE product_id = ANY(${arrayOf(productIds, 'bigint')}) ORDER BY priority, location_id`),
    );
    const [products, levels, reservations, unsellable] = await Promise.all([
      locking,
      reading,
      orderLineIds.length > 0 ? this.readReservations(orderLineIds) : [],
      mayAddLevels ? this.readUnsellableLocationIds() : undefined,
    ]);
    const stocks = new Map(products.map((product) => [product.id, new ProductStock(product, [], unsellable)]));
    for (const level of levels)
      stocks.get(level.productId)?.levels.push(new Level(level.locationId, level.isSellable, level));
    return new StockSheet(stocks, reservations);
  }

  /** One statement, so that the locks are held for as few round trips as can be. Returns the new movements' ids. */
  async store(sheet: StockSheet, actor: string): Promise<number[]> {
    const stocks = [...sheet.products.values()].filter(
      (stock) => stock.hasChanged || !stock.averageCost.equals(stock.product.averageCost),
    );
    const levels = stocks.flatMap(({ product, levels }) =>
      levels
        .filter((level) => level.hasChanged)
        .map(({ locationId, onHand, reserved, isNew }) => {
          return { productId: product.id, locationId, onHand: onHand.change, reserved: reserved.change, isNew };
        }),
    );
    const { reservations, entries } = sheet;
    const step = <Row>(rows: Row[], write: (rows: Row[]) => Sql): Sql[] => (rows.length > 0 ? [write(rows)] : []);
    const steps = [
      ...step(stocks, addToTotals),
      ...step(
        levels.filter(({ isNew }) => isNew),
        insertLevels,
      ),
      ...step(
        levels.filter(({ isNew }) => !isNew),
        addToLevels,
      ),
      ...step(
        reservations.filter(({ quantity }) => quantity.isZero()),
        deleteReservations,
      ),
      ...step(
        reservations.filter(({ quantity }) => !quantity.isZero()),
        saveReservations,
      ),
      ...step(entries, (rows) => appendMovements(rows, actor)),
    ];
    if (steps.length === 0) return [];
    if (entries.length === 0) {
      this.database.writeWithoutWaiting(prepared(sql`WITH ${join(steps)} SELECT`));
      return [];
    }
    const rows = await this.database.write<{ id: number }>(
      prepared(sql`WITH ${join(steps)} SELECT id FROM movements ORDER BY id`),
    );
    return rows.map(({ id }) => id);
  }

  async setAverageCosts(costs: Map<number, Decimal>): Promise<void> {
    const rows = [...costs].map(([id, cost]) => ({ id, cost }));
    await this.database.write(sql`
      UPDATE products SET average_cost = replayed.cost
      FROM ${tableOf('replayed', rows, { id: 'bigint', cost: 'numeric' })} WHERE products.id = replayed.id`);
  }

  private async readUnsellableLocationIds(): Promise<Set<number>> {
    const rows = await this.database.write<{ id: number }>(
      prepared(sql`SELECT id FROM locations WHERE NOT is_sellable`),
    );
    return new Set(rows.map(({ id }) => id));
  }

  private readReservations(orderLineIds: number[]): Promise<Reservation[]> {
    return this.database.write(
      prepared(sql`SELECT order_line_id AS "orderLineId", location_id AS "locationId", product_id AS "productId", quantity
        FROM reservations JOIN locations ON locations.id = location_id
        WHERE order_line_id = ANY(${arrayOf(orderLineIds, 'bigint')}) ORDER BY priority, location_id`),
    );
  }
}

// Figures are added to, never overwritten, so that the CHECK constraints judge what is really stored.

function addToTotals(stocks: ProductStock[]): Sql {
  const rows = stocks.map(({ product, levels, averageCost }) => ({
    id: product.id,
    onHand: Decimal.sum(levels.map((level) => level.onHand.change)),
    reserved: Decimal.sum(levels.map((level) => level.reserved.change)),
    unsellable: Decimal.sum(levels.filter((level) => !level.isSellable).map((level) => level.onHand.change)),
    averageCost,
  }));
  return sql`totals AS (
    UPDATE products SET quantity_in_stock = quantity_in_stock + change.on_hand,
      quantity_reserved = quantity_reserved + change.reserved, quantity_set_aside = quantity_set_aside + change.unsellable,
      average_cost = change.average_cost
    FROM ${tableOf('change', rows, TOTAL_COLUMNS)}
    WHERE products.id = change.id)`;
}

function insertLevels(rows: LevelRow[]): Sql {
  return sql`new_levels AS (
    INSERT INTO stock_levels (product_id, location_id, on_hand, reserved)
    SELECT * FROM ${tableOf('level', rows, LEVEL_COLUMNS)})`;
}

function addToLevels(rows: LevelRow[]): Sql {
  return sql`levels AS (
    UPDATE stock_levels level SET on_hand = level.on_hand + change.on_hand, reserved = level.reserved + change.reserved
    FROM ${tableOf('change', rows, LEVEL_COLUMNS)}
    WHERE level.product_id = change.product_id AND level.location_id = change.location_id)`;
}

function deleteReservations(rows: Reservation[]): Sql {
  return sql`released AS (
    DELETE FROM reservations USING ${tableOf('used', rows, { orderLineId: 'bigint', locationId: 'bigint' })}
    WHERE reservations.order_line_id = used.order_line_id AND reservations.location_id = used.location_id)`;
}

function saveReservations(rows: Reservation[]): Sql {
  return sql`held AS (
    INSERT INTO reservations (order_line_id, location_id, product_id, quantity)
    SELECT * FROM ${tableOf('held', rows, RESERVATION_COLUMNS)}
    ON CONFLICT (order_line_id, location_id) DO UPDATE SET quantity = excluded.quantity)`;
}

function appendMovements(entries: Entry[], actor: string): Sql {
  const rows = entries.map((entry) => ({ isCount: false, ...entry }));
  const table = tableOf('entry', rows, {
    productId: 'bigint',
    locationId: 'bigint',
    quantity: 'numeric',
    kind: 'text',
    unitCost: 'numeric',
    onHandAfter: 'numeric',
    reason: 'text',
    causeType: 'text',
    causeId: 'bigint',
    orderLineId: 'bigint',
    documentId: 'bigint',
    purchaseLineId: 'bigint',
    correctsId: 'bigint',
    ownCost: 'numeric',
    takesAverage: 'boolean',
    isCount: 'boolean',
  });
  return sql`movements AS (
    INSERT INTO stock_movements (product_id, location_id, quantity, kind, unit_cost, on_hand_after, reason,
      cause_type, cause_id, order_line_id, document_id, purchase_line_id, corrects_id, own_cost, takes_average, is_count,
      actor, created_at)
    SELECT entry.*, ${actor}, date_trunc('milliseconds', statement_timestamp()) FROM ${table} RETURNING id)`;
}
