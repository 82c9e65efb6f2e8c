import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { Repository } from 'typeorm';
import { Database } from '../platform/database/database.js';
import { Store } from './store.entity.js';

@Injectable()
export class StoreRepository {
  constructor(
    private readonly database: Database,
    @InjectRepository(Store) private readonly store: Repository<Store>,
  ) {}

  get(): Promise<Store> {
    return this.store.findOneByOrFail({ id: 1 });
  }

  async setCurrency(currency: string): Promise<void> {
    await this.store.update(1, { currency });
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
