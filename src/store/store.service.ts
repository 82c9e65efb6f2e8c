import { Injectable, type OnModuleInit } from '@nestjs/common';
import { Database } from '../platform/database/database.js';
import { UsageError } from '../platform/failures.js';
import { Currency } from '../platform/numbers/currency.js';
import { StoreRepository } from './store.repository.js';

@Injectable()
export class StoreService implements OnModuleInit {
  constructor(
    private readonly database: Database,
    private readonly currency: Currency,
    private readonly store: StoreRepository,
  ) {}

  /** Stored prices carry no currency of their own, so it must not change under them. */
  async onModuleInit(): Promise<void> {
    const { currency } = await this.store.get();
    if (currency === this.currency.code) return;
    if (await this.store.hasData()) {
      throw new UsageError(`CURRENCY is ${this.currency.code}, but this store's data is in ${currency}.`);
    }
    await this.database.transaction(() => this.store.setCurrency(this.currency.code));
  }

  async tokenSecret(): Promise<string> {
    return (await this.store.get()).tokenSecret;
  }

  hasData(): Promise<boolean> {
    return this.store.hasData();
  }

  /** After a bulk load, queries would be planned for the old size until PostgreSQL next looked. */
  refreshStatistics(): Promise<void> {
    return this.store.analyze();
  }
}
