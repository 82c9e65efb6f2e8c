import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import { Conflict } from '../platform/failures.js';
import { LocationDto, type LocationPage, type LocationQuery } from './location.dto.js';
import { DEFAULT_LOCATION_ID, Location } from './location.entity.js';

@Injectable()
export class LocationsRepository extends TableRepository<Location, LocationDto> {
  protected readonly noun = 'location';
  protected readonly entity = Location;
  protected readonly view = new View(LocationDto, 'locations', { isDefault: `id = ${DEFAULT_LOCATION_ID}` });
  protected override readonly visible = sql`deleted_at IS NULL`;
  protected override readonly sorts = { name: 'lower(name)', priority: 'priority' };
  protected override readonly constraints = {
    locations_name_key: () => new Conflict('location_name_taken', 'Another location has this name.'),
  };

  list(query: LocationQuery): Promise<LocationPage> {
    return this.page(query);
  }

  /** Whether the location exists. If so, it cannot be deleted until the transaction ends. */
  async pin(id: number): Promise<boolean> {
    const rows = await this.database.write(
      sql`SELECT FROM locations WHERE id = ${id} AND ${this.visible} FOR KEY SHARE`,
    );
    return rows.length > 0;
  }

  /** Waits for all who have pinned the location, so that the answer holds until the transaction ends. */
  async lockAndCheckInUse(id: number): Promise<boolean> {
    await this.database.write(sql`SELECT FROM locations WHERE id = ${id} FOR UPDATE`);
    const uses = await this.database.write(sql`
      SELECT FROM stock_levels WHERE location_id = ${id} AND on_hand > 0
      UNION ALL SELECT FROM purchase_orders WHERE location_id = ${id} AND status IN ('open', 'partially_received')
      UNION ALL SELECT FROM stocktakes WHERE location_id = ${id} AND status = 'open'
      LIMIT 1`);
    return uses.length > 0;
  }
}
