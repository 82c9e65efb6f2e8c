import sql, { raw, type Sql } from 'sql-template-tag';
import { columnsOf, tableOf } from '../../platform/database/sql.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { Claims } from './claims.js';
import type { OrderSheet } from './order-sheet.js';
import type { ProductStock } from './product-stock.js';
import type { Entry } from './stock-change.js';
import type { StockLevel } from './stock.entity.js';

// The steps of the one statement that stores a sheet. Each is a member of its WITH clause.

export type LevelRow = Pick<StockLevel, 'productId' | 'locationId' | 'onHand' | 'reserved'>;

const LEVEL = { productId: 'bigint', locationId: 'bigint', onHand: 'numeric', reserved: 'numeric' };
const RESERVATION = { orderLineId: 'bigint', locationId: 'bigint', productId: 'bigint', quantity: 'numeric' };
const BACKORDER = { ...RESERVATION, perKit: 'numeric' };
const TOTALS = {
  id: 'bigint',
  onHand: 'numeric',
  reserved: 'numeric',
  unsellable: 'numeric',
  backordered: 'numeric',
  averageCost: 'numeric',
};
const LOT = {
  productId: 'bigint',
  code: 'text',
  expiresOn: 'date',
  isExpired: 'boolean',
  isSerial: 'boolean',
  onHand: 'numeric',
};
const LOT_LEVEL = { productId: 'bigint', code: 'text', locationId: 'bigint', onHand: 'numeric' };
const MOVEMENT = {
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
  lotCode: 'text',
  isContinued: 'boolean',
};

const step = <Row>(rows: Row[], write: (rows: Row[]) => Sql): Sql[] => (rows.length > 0 ? [write(rows)] : []);

/** Saves the rows, of which only the `changing` columns differ from stored ones, and deletes those that have come to 0. */
function saveOrDelete<Row extends object>(
  table: string,
  key: string,
  changing: string[],
  rows: Row[],
  types: { [Key in keyof Row]?: string },
  amountOf: (row: Row) => Decimal,
): Sql[] {
  return [
    ...step(
      rows.filter((row) => amountOf(row).isZero()),
      (used) => sql`${raw(`used_${table}`)} AS (
      DELETE FROM ${raw(table)} WHERE (${raw(key)}) IN (SELECT ${raw(key)} FROM ${tableOf('used', used, types)}))`,
    ),
    ...step(
      rows.filter((row) => !amountOf(row).isZero()),
      (kept) => sql`${raw(`saved_${table}`)} AS (
      INSERT INTO ${raw(table)} (${columnsOf(types)}) SELECT * FROM ${tableOf('kept', kept, types)}
      ON CONFLICT (${raw(key)}) DO UPDATE SET ${raw(changing.map((column) => `${column} = excluded.${column}`).join(', '))})`,
    ),
  ];
}

// Totals and levels are added to, never overwritten, so that the CHECK constraints judge what is really stored.

function totalSteps(stocks: ProductStock[]): Sql[] {
  const rows = stocks
    .filter(
      (stock) =>
        stock.hasChanged || !stock.backordered.change.isZero() || !stock.averageCost.equals(stock.product.averageCost),
    )
    .map(({ product, levels, averageCost, unsellable, backordered }) => ({
      id: product.id,
      onHand: Decimal.sum(levels.map((level) => level.onHand.change)),
      reserved: Decimal.sum(levels.map((level) => level.reserved.change)),
      unsellable: unsellable.minus(product.quantitySetAside),
      backordered: backordered.change,
      averageCost,
    }));
  return step(
    rows,
    () => sql`totals AS (
    UPDATE products SET quantity_in_stock = quantity_in_stock + change.on_hand,
      quantity_reserved = quantity_reserved + change.reserved, quantity_set_aside = quantity_set_aside + change.unsellable,
      quantity_backordered = quantity_backordered + change.backordered, average_cost = change.average_cost
    FROM ${tableOf('change', rows, TOTALS)} WHERE products.id = change.id)`,
  );
}

function levelSteps(stocks: ProductStock[], entries: Entry[]): Sql[] {
  // A movement needs its level, even if a later one has taken it back to 0.
  const moved = new Set(entries.map(({ productId, locationId }) => `${productId} ${locationId}`));
  const rows = stocks.flatMap(({ product: { id: productId }, levels }) =>
    levels
      .filter((level) => level.hasChanged || (level.isNew && moved.has(`${productId} ${level.locationId}`)))
      .map(({ locationId, onHand, reserved, isNew }) => ({
        productId,
        locationId,
        onHand: onHand.change,
        reserved: reserved.change,
        isNew,
      })),
  );
  return [
    ...step(
      rows.filter(({ isNew }) => isNew),
      (added) => sql`new_levels AS (
      INSERT INTO stock_levels (${columnsOf(LEVEL)}) SELECT * FROM ${tableOf('level', added, LEVEL)})`,
    ),
    ...step(
      rows.filter(({ isNew }) => !isNew),
      (changed) => sql`levels AS (
      UPDATE stock_levels level SET on_hand = level.on_hand + change.on_hand, reserved = level.reserved + change.reserved
      FROM ${tableOf('change', changed, LEVEL)}
      WHERE level.product_id = change.product_id AND level.location_id = change.location_id)`,
    ),
  ];
}

function lotSteps(stocks: ProductStock[]): Sql[] {
  const changed = stocks.flatMap(({ product, lots }) =>
    [...lots.values()].filter((lot) => lot.hasChanged).map((lot) => ({ product, lot })),
  );
  const lots = changed.map(({ product, lot }) => ({
    productId: product.id,
    code: lot.code,
    expiresOn: lot.expiresOn,
    // An expiry is announced with the lot's id, which a new one does not have yet.
    isExpired: lot.isExpired && lot.stored !== undefined,
    isSerial: product.tracking === 'serial',
    onHand: lot.onHand,
  }));
  const levels = changed.flatMap(({ product, lot: { code, levels } }) =>
    [...levels].map(([locationId, { value: onHand }]) => ({ productId: product.id, code, locationId, onHand })),
  );
  return [
    ...step(
      lots,
      () => sql`saved_lots AS (
      INSERT INTO lots (${columnsOf(LOT)}) SELECT * FROM ${tableOf('lot', lots, LOT)}
      ON CONFLICT (product_id, code) DO UPDATE
        SET (is_expired, is_serial, on_hand) = (excluded.is_expired, excluded.is_serial, excluded.on_hand))`,
    ),
    ...saveOrDelete(
      'lot_levels',
      'product_id, code, location_id',
      ['on_hand'],
      levels,
      LOT_LEVEL,
      ({ onHand }) => onHand,
    ),
  ];
}

function claimSteps({ reservations, backorders }: Claims): Sql[] {
  const quantityOf = ({ quantity }: { quantity: Decimal }): Decimal => quantity;
  const [own, forKits] = [false, true].map((wanted) => reservations.filter(({ isForKit }) => isForKit === wanted));
  return [
    ...saveOrDelete('reservations', 'order_line_id, location_id', ['quantity'], own!, RESERVATION, quantityOf),
    ...saveOrDelete(
      'kit_reservations',
      'order_line_id, product_id, location_id',
      ['quantity'],
      forKits!,
      RESERVATION,
      quantityOf,
    ),
    ...saveOrDelete(
      'backorders',
      'order_line_id, product_id',
      ['quantity', 'location_id'],
      backorders,
      BACKORDER,
      quantityOf,
    ),
  ];
}

export function stepsToStore({ products, claims, entries }: OrderSheet, actor: string): Sql[] {
  const stocks = [...products.values()];
  const movements = entries.map((entry) => ({ isCount: false, ...entry }));
  return [
    ...totalSteps(stocks),
    ...levelSteps(stocks, entries),
    ...lotSteps(stocks),
    ...claimSteps(claims),
    ...step(
      movements,
      () => sql`movements AS (
      INSERT INTO stock_movements (${columnsOf(MOVEMENT)}, actor, created_at)
      SELECT entry.*, ${actor}, date_trunc('milliseconds', statement_timestamp()) FROM ${tableOf('entry', movements, MOVEMENT)}
      RETURNING id)`,
    ),
  ];
}
