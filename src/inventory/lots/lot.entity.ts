import { Check, Column, Entity, ForeignKey, Index, ViewColumn, ViewEntity, VirtualColumn } from 'typeorm';
import {
  CreatedAtColumn,
  DecimalColumn,
  IdColumn,
  ReferenceColumn,
  TextColumn,
} from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { STORE_TODAY } from '../stock/quantities.js';
import type { LotLocationDto } from './lot.dto.js';

/** The stock writer creates lots and keeps their quantities. */
@Entity('lots')
@Check('lots_sound', 'on_hand >= 0 AND (NOT is_serial OR on_hand IN (0, 1))')
@Index('lots_code_key', ['productId', 'code'], { unique: true })
@Index('lots_code_idx', ['code'])
@Index('lots_expiry_idx', ['isExpired', 'expiresOn'], { where: 'on_hand > 0' })
export class Lot {
  @IdColumn() id!: number;
  @ReferenceColumn('products') productId!: number;
  @TextColumn() code!: string;
  @Column('date', { nullable: true }) expiresOn!: string | null;
  @Column('boolean', { default: false }) isBlocked!: boolean;
  /** Whether its expiry has been announced. Whether it can be sold depends on the date alone. */
  @Column('boolean') isExpired!: boolean;
  @Column('boolean') isSerial!: boolean;
  @DecimalColumn() onHand!: Decimal;
  @CreatedAtColumn() createdAt!: Date;

  @VirtualColumn('text', { query: (row) => `SELECT sku FROM products WHERE products.id = ${row}.product_id` })
  sku!: string;

  @VirtualColumn('text', { query: (row) => `SELECT name FROM products WHERE products.id = ${row}.product_id` })
  productName!: string;

  @VirtualColumn('boolean', {
    query: (row) => `NOT ${row}.is_blocked AND coalesce(${row}.expires_on >= ${STORE_TODAY}, true)`,
  })
  isSellable!: boolean;

  @VirtualColumn('json', {
    query: (row) => `array_to_json(ARRAY(SELECT entry FROM (
      SELECT location_id AS "locationId", trim_scale(level.on_hand) AS "onHand" FROM lot_levels level
      WHERE level.product_id = ${row}.product_id AND level.code = ${row}.code ORDER BY 1) entry))`,
  })
  locations!: LotLocationDto[];
}

/** What lies of a lot at one location. A row that comes to 0 is deleted. */
@Entity('lot_levels')
@Check('lot_levels_positive', 'on_hand > 0')
@ForeignKey('lots', ['productId', 'code'], ['productId', 'code'])
export class LotLevel {
  @Column('bigint', { primary: true }) productId!: number;
  @TextColumn({ primary: true }) code!: string;
  @ReferenceColumn('locations', { primary: true }) locationId!: number;
  @DecimalColumn() onHand!: Decimal;
}

/** The levels of the lots that are blocked or, at this moment, expired. */
@ViewEntity('lapsed_lot_levels', {
  expression: `SELECT product_id, location_id, lot_levels.on_hand FROM lot_levels JOIN lots USING (product_id, code) WHERE is_blocked OR expires_on < ${STORE_TODAY}`,
})
export class LapsedLotLevel {
  @ViewColumn() productId!: number;
  @ViewColumn() locationId!: number;
  @ViewColumn() onHand!: Decimal;
}
