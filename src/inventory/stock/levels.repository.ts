import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql, { raw } from 'sql-template-tag';
import { Repository } from 'typeorm';
import { Database } from '../../platform/database/database.js';
import { allOf, filter } from '../../platform/database/sql.js';
import { View } from '../../platform/database/view.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import type { Page } from '../../platform/paging/page.dto.js';
import { readPage } from '../../platform/paging/read-page.js';
import { AVAILABLE_AT_LEVEL } from './quantities.js';
import { LevelDto, type LevelQuery, type LocationStockDto } from './stock.dto.js';
import { StockLevel } from './stock.entity.js';

@Injectable()
export class LevelsRepository {
  private readonly view: View<LevelDto>;

  constructor(
    private readonly database: Database,
    @InjectRepository(StockLevel) { metadata }: Repository<StockLevel>,
  ) {
    this.view = new View(LevelDto, metadata);
  }

  /** By product and then by location, whose id stands in for the one that a cursor needs. */
  list({ productId, locationId, ...paging }: LevelQuery): Promise<Page<LevelDto>> {
    const rows = sql`
      SELECT *, location_id AS id FROM stock_levels
      WHERE (on_hand > 0 OR reorder_level IS NOT NULL
          AND EXISTS (SELECT FROM products WHERE products.id = product_id AND deleted_at IS NULL)
          AND EXISTS (SELECT FROM locations WHERE locations.id = location_id AND deleted_at IS NULL))
        AND ${allOf([filter('product_id', '=', productId), filter('location_id', '=', locationId)])}`;
    return readPage(
      this.database,
      { view: this.view, rows, sorts: { product: 'product_id' } },
      { ...paging, sort: 'product' },
    );
  }

  /** The product must be locked. */
  async setReorderLevel(productId: number, locationId: number, reorderLevel: Decimal | null): Promise<void> {
    await this.database.write(sql`
      INSERT INTO stock_levels (product_id, location_id, on_hand, reserved, reorder_level)
      VALUES (${productId}, ${locationId}, 0, 0, ${reorderLevel})
      ON CONFLICT (product_id, location_id) DO UPDATE SET reorder_level = excluded.reorder_level`);
  }

  async current(productId: number): Promise<LocationStockDto[]> {
    const levels = await this.database.read<LocationStockDto>(sql`
      SELECT location_id AS "locationId", on_hand AS "onHand", reserved, ${raw(AVAILABLE_AT_LEVEL)} AS available,
        reorder_level AS "reorderLevel"
      FROM stock_levels JOIN locations ON locations.id = location_id
      WHERE product_id = ${productId} AND deleted_at IS NULL ORDER BY location_id`);
    return levels.map((level) => ({ ...level, reorderLevel: level.reorderLevel ?? undefined }));
  }

  /** Each movement carries the balance after it, so this is one index lookup a location, however long the ledger. */
  asOf(productId: number, moment: Date): Promise<LocationStockDto[]> {
    return this.database.read(sql`
      SELECT location_id AS "locationId", on_hand_after AS "onHand", NULL AS reserved, NULL AS available
      FROM stock_levels level, LATERAL (
        SELECT on_hand_after FROM stock_movements
        WHERE product_id = level.product_id AND location_id = level.location_id AND created_at <= ${moment}
        ORDER BY created_at DESC, id DESC LIMIT 1) latest
      WHERE product_id = ${productId} ORDER BY location_id`);
  }
}
