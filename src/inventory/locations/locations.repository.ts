import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository } from '../../platform/database/record.repository.js';
import { Conflict } from '../../platform/failures.js';
import { LocationDto, type LocationPage, type LocationQuery } from './location.dto.js';
import { Location } from './location.entity.js';

@Injectable()
export class LocationsRepository extends RecordRepository<Location, LocationDto> {
  protected override readonly sorts = { name: 'fold_text(name)', priority: 'priority' };
  protected override readonly constraints = {
    locations_name_key: () => new Conflict('location_name_taken', 'Another location has this name.'),
  };

  constructor(@InjectRepository(Location) repository: Repository<Location>) {
    super(repository, LocationDto, 'location');
  }

  list(query: LocationQuery): Promise<LocationPage> {
    return this.page(query);
  }

  listNames(): Promise<{ id: number; name: string }[]> {
    return this.repository.find({ select: { id: true, name: true }, order: { id: 'DESC' } });
  }

  /** Whether the location exists. If so, it cannot be deleted until the transaction ends. */
  async lockAgainstDeletion(id: number): Promise<boolean> {
    return (await this.select({ id }).setLock('for_key_share').getOne()) !== null;
  }

  /** Waits for all who have locked the location against deletion, so that the answer holds until the transaction ends. */
  async lockAndCheckInUse(id: number): Promise<boolean> {
    await this.select({ id }).setLock('pessimistic_write').getOne();
    const uses = await this.database.write(sql`
      SELECT FROM stock_levels WHERE location_id = ${id} AND on_hand > 0
      UNION ALL SELECT FROM open_purchase_order_lines WHERE location_id = ${id}
      UNION ALL SELECT FROM stocktakes WHERE location_id = ${id} AND status = 'open'
      LIMIT 1`);
    return uses.length > 0;
  }
}
