import { Injectable } from '@nestjs/common';
import sql, { join, raw, type Sql } from 'sql-template-tag';
import { Database } from '../../platform/database/database.js';
import { arrayOf, prepared, tableOf } from '../../platform/database/sql.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import type { Held, Waiting } from './claims.js';
import type { Kit } from './kit-stock.js';
import { LotStock, type StoredLot } from './lot-stock.js';
import { OrderSheet } from './order-sheet.js';
import { Level, type LockedProduct, ProductStock } from './product-stock.js';
import { QUANTITY_AVAILABLE, QUANTITY_IN_STOCK, QUANTITY_RESERVED, STORE_TODAY } from './quantities.js';
import { type LevelRow, stepsToStore } from './stock-sheet.sql.js';
import { TrackedQuantity } from './tracked-quantity.js';
import { OPENING_LOT } from './tracking.js';

const MAX_QUEUES = 20;

export interface SheetScope {
  /** The order lines whose reservations and backorders it needs. */
  lines?: { id: number }[];
  /** Spares reads: nothing may move, and only lapsed lots are loaded. */
  reservesOnly?: boolean;
  /** Leaves out the products that another transaction has locked, and so never waits for one. */
  skipsLocked?: boolean;
  /** Lots to load even if they are empty. With this, a product's lots are loaded even if it no longer tracks them. */
  lotCodes?: string[];
}

type LotRow = StoredLot & { productId: number; code: string; locationId: number | null; onHand: Decimal };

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

  async lock(productIds: number[], scope: SheetScope = {}): Promise<OrderSheet> {
    const lineIds = scope.lines?.map(({ id }) => id) ?? [];
    const locking = this.lockProducts(productIds, scope.skipsLocked);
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
      lineIds.length > 0 ? this.readReservations(lineIds, productIds) : [],
      scope.reservesOnly ? undefined : this.readUnsellableLocationIds(),
    ]);
    const stocks = new Map(products.map((product) => [product.id, new ProductStock(product, [], unsellable)]));
    for (const level of levels)
      stocks.get(level.productId)?.levels.push(new Level(level.locationId, level.isSellable, level));

    // Products without lots or backorders need no further round trip.
    const withLots = products.filter(({ tracking }) => tracking !== 'none' || scope.lotCodes).map(({ id }) => id);
    const hasBackorders =
      lineIds.length > 0 && products.some(({ quantityBackordered }) => quantityBackordered.isPositive());
    const sheet = new OrderSheet(
      stocks,
      withLots.length > 0 ? await this.loadLots(stocks, withLots, scope) : undefined,
    );
    const ofLines = sql`order_line_id = ANY(${lineIds}) AND backorders.product_id = ANY(${productIds})`;
    sheet.claims.load(reservations, hasBackorders ? await this.readBackorders(ofLines) : []);
    return sheet;
  }

  /** A product's row stands for all of its stock. Taking the rows in id order rules out deadlocks. */
  lockProducts(ids: number[], skipsLocked = false): Promise<LockedProduct[]> {
    return this.database.write(
      prepared(sql`SELECT id, sku, cost, average_cost AS "averageCost", reorder_level AS "reorderLevel",
          track_inventory AS "trackInventory", is_active AS "isActive", is_low_stock AS "isLowStock", tracking,
          is_kit AS "isKit", is_component AS "isComponent", allow_backorder AS "allowBackorder",
          quantity_step AS "quantityStep", quantity_set_aside AS "quantitySetAside", quantity_backordered AS "quantityBackordered"
        FROM products WHERE id = ANY(${arrayOf(ids, 'bigint')}) AND deleted_at IS NULL ORDER BY id
        FOR NO KEY UPDATE ${raw(skipsLocked ? 'SKIP LOCKED' : '')}`),
    );
  }

  waitUntilFree(productId: number): Promise<void> {
    return this.database.waitForLocksOf(sql`SELECT FROM products WHERE id = ${productId} FOR NO KEY UPDATE`);
  }

  async readKitsOf(componentIds: number[]): Promise<Kit[]> {
    const rows = await this.database.write<Omit<Kit, 'components'> & Kit['components'][number]>(
      prepared(sql`SELECT kit_id AS id, (SELECT sku FROM products kit WHERE kit.id = kit_id) AS sku,
          product_id AS "productId", quantity AS "perKit", ${raw(QUANTITY_IN_STOCK)} AS "onHand",
          ${raw(QUANTITY_RESERVED)} AS reserved, ${raw(QUANTITY_AVAILABLE)} AS available
        FROM kit_components JOIN products ON products.id = product_id
        WHERE track_inventory
          AND kit_id IN (SELECT kit_id FROM kit_components WHERE product_id = ANY(${arrayOf(componentIds, 'bigint')}))
        ORDER BY kit_id`),
    );
    const kits = new Map<number, Kit>();
    for (const { id, sku, ...component } of rows) {
      if (!kits.has(id)) kits.set(id, { id, sku, components: [] });
      kits.get(id)!.components.push(component);
    }
    return [...kits.values()];
  }

  /** Adds the lines that wait for these products to the sheet. */
  async loadWaiting(sheet: OrderSheet, productIds: number[]): Promise<void> {
    const backorders = await this.readBackorders(sql`backorders.product_id = ANY(${productIds})`);
    sheet.claims.load(
      await this.readReservations(
        backorders.map(({ orderLineId }) => orderLineId),
        productIds,
      ),
      backorders,
    );
  }

  /** Adds the lines that have reserved these products to the sheet. Returns the reservations of those that any location will do for. */
  async loadMovable(sheet: OrderSheet, productIds: number[]): Promise<Held[]> {
    const lines = await this.database.write<{ id: number }>(sql`
      SELECT order_line_id AS id FROM all_reservations reservations JOIN order_lines ON order_lines.id = order_line_id
      JOIN orders ON orders.id = order_id WHERE reservations.product_id = ANY(${productIds}) AND orders.location_id IS NULL`);
    const reservations = await this.readReservations(
      lines.map(({ id }) => id),
      productIds,
    );
    sheet.claims.load(reservations, []);
    return reservations;
  }

  /** One statement, so that the locks are held for as few round trips as can be. Returns the new movements' ids. */
  async store(sheet: OrderSheet, actor: string): Promise<number[]> {
    const steps = stepsToStore(sheet, actor);
    if (steps.length === 0) return [];
    if (sheet.entries.length === 0) {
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

  /** Returns the store's day. */
  private async loadLots(
    stocks: Map<number, ProductStock>,
    productIds: number[],
    { reservesOnly, lotCodes = [] }: SheetScope,
  ): Promise<string> {
    const [{ today }, rows] = await Promise.all([
      this.database.writeOne<{ today: string }>(prepared(sql`SELECT ${raw(STORE_TODAY)} AS today`)),
      this.database.write<LotRow>(sql`
        SELECT id, product_id AS "productId", code, expires_on AS "expiresOn", is_blocked AS "isBlocked",
          is_expired AS "isExpired", location_id AS "locationId", level.on_hand AS "onHand"
        FROM lots LEFT JOIN lot_levels level USING (product_id, code)
        WHERE product_id = ANY(${productIds}) AND (code = ANY(${[...lotCodes, OPENING_LOT]})
          OR lots.on_hand > 0 AND (${!reservesOnly} OR is_blocked OR is_expired OR expires_on < ${raw(STORE_TODAY)}))
        ORDER BY id`),
    ]);
    const lots = new Map<number, [ProductStock, LotStock]>();
    for (const row of rows) {
      if (!lots.has(row.id))
        lots.set(row.id, [stocks.get(row.productId)!, new LotStock(row.code, row.expiresOn, today, row)]);
      if (row.locationId) lots.get(row.id)![1].levels.set(row.locationId, new TrackedQuantity(row.onHand));
    }
    for (const [stock, lot] of lots.values()) stock.addLot(lot);
    return today;
  }

  private readReservations(orderLineIds: number[], productIds: number[]): Promise<Held[]> {
    return this.database.write(
      prepared(sql`SELECT order_line_id AS "orderLineId", location_id AS "locationId", product_id AS "productId", quantity,
          is_for_kit AS "isForKit"
        FROM all_reservations JOIN locations ON locations.id = location_id
        WHERE order_line_id = ANY(${arrayOf(orderLineIds, 'bigint')}) AND product_id = ANY(${arrayOf(productIds, 'bigint')})
        ORDER BY priority, location_id`),
    );
  }

  private readBackorders(condition: Sql): Promise<Waiting[]> {
    return this.database.write(sql`
      SELECT order_line_id AS "orderLineId", backorders.product_id AS "productId", location_id AS "locationId",
        backorders.quantity, per_kit AS "perKit", order_id AS "orderId"
      FROM backorders JOIN order_lines ON order_lines.id = order_line_id WHERE ${condition}`);
  }
}
