import { Injectable } from '@nestjs/common';
import { StoreRepository } from './store.repository.js';

/** Facts about the store as a whole, other than its settings. */
@Injectable()
export class StoreService {
  constructor(private readonly store: StoreRepository) {}

  tokenSecret(): Promise<string> {
    return this.store.readTokenSecret();
  }

  hasData(): Promise<boolean> {
    return this.store.hasData();
  }

  /** After a bulk load, queries would be planned for the old size until PostgreSQL next looked. */
  refreshStatistics(): Promise<void> {
    return this.store.analyze();
  }
}
