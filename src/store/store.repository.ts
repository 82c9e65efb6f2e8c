import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { IsNull, Repository } from 'typeorm';
import { Database } from '../platform/database/database.js';
import { prepared, type Statement } from '../platform/database/sql.js';
import { View } from '../platform/database/view.js';
import type { SellerDto } from './seller.dto.js';
import { StoreDto } from './store.dto.js';
import { Store } from './store.entity.js';

@Injectable()
export class StoreRepository {
  private readonly view: View<StoreDto>;
  /** Prepared, since each order runs it. */
  private readonly selectSettings: Statement;

  constructor(
    private readonly database: Database,
    @InjectRepository(Store) private readonly store: Repository<Store>,
  ) {
    this.view = new View(StoreDto, store.metadata);
    this.selectSettings = prepared(sql`SELECT ${this.view.columns} FROM store`);
  }

  async readSettings(): Promise<StoreDto> {
    const [settings] = await this.database.read<StoreDto>(this.selectSettings);
    return settings!;
  }

  async lockSettings(): Promise<StoreDto> {
    return this.view.toDto(await this.store.findOneOrFail({ where: { id: 1 }, lock: { mode: 'pessimistic_write' } }));
  }

  /** Waits for the transactions that have read the settings, and keeps others from reading them until the commit. */
  async lockOutReaders(): Promise<void> {
    await this.database.write(sql`LOCK TABLE store`);
  }

  async update(values: Partial<StoreDto>): Promise<void> {
    await this.store.update(1, values);
  }

  async setSellerAtUpgradeOnce(seller: SellerDto): Promise<void> {
    await this.store.update({ sellerAtUpgrade: IsNull() }, { sellerAtUpgrade: seller });
  }

  async readTokenSecret(): Promise<string> {
    return (await this.store.findOneByOrFail({ id: 1 })).tokenSecret;
  }

  /** The name as PostgreSQL spells it, if it knows the zone. */
  async findTimeZone(name: string): Promise<string | undefined> {
    const [zone] = await this.database.read<{ name: string }>(
      sql`SELECT name FROM pg_timezone_names WHERE lower(name) = lower(${name})`,
    );
    return zone?.name;
  }

  async placeInTimeZone(time: Date): Promise<Date> {
    const [row] = await this.database.read<{ placed: Date }>(
      sql`SELECT ${time}::timestamptz AT TIME ZONE 'UTC' AT TIME ZONE time_zone AS placed FROM store`,
    );
    return row!.placed;
  }

  /** Whether any amount has been booked, in the present currency. */
  async hasBooks(): Promise<boolean> {
    const rows = await this.database.read(
      sql`SELECT FROM orders UNION ALL SELECT FROM purchase_orders UNION ALL SELECT FROM payments LIMIT 1`,
    );
    return rows.length > 0;
  }

  async hasData(): Promise<boolean> {
    const rows = await this.database.read(
      sql`
      SELECT FROM products UNION ALL SELECT FROM customers UNION ALL SELECT FROM suppliers
      UNION ALL SELECT FROM shipping_rates LIMIT 1`,
    );
    return rows.length > 0;
  }

  async analyze(): Promise<void> {
    await this.database.read(sql`ANALYZE (SKIP_LOCKED) products, stock_levels, stock_movements`);
    // Until a vacuum, every search would read through the newest entries of its index one by one.
    await this.database.read(sql`SELECT gin_clean_pending_list('products_search_idx')`);
  }
}
