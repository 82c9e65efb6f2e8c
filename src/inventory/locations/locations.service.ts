import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { Conflict, UnknownReference } from '../../platform/failures.js';
import { RequestContext } from '../../platform/request-context.js';
import type { CreateLocationDto, LocationDto, LocationPage, LocationQuery, PatchLocationDto } from './location.dto.js';
import { DEFAULT_LOCATION_ID } from './location.entity.js';
import { LocationsRepository } from './locations.repository.js';

const DEFAULTS = { priority: 100, address: null };

type SellabilityHandler = (id: number) => Promise<void>;

@Injectable()
export class LocationsService {
  private applySellability?: SellabilityHandler;

  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly locations: LocationsRepository,
  ) {}

  /** Stock depends on locations, so it is told through this. The handler runs in the edit's transaction, and may refuse it. */
  onSellabilityChange(handler: SellabilityHandler): void {
    this.applySellability = handler;
  }

  list(query: LocationQuery): Promise<LocationPage> {
    return this.locations.list(query);
  }

  listNames(): Promise<{ id: number; name: string }[]> {
    return this.locations.listNames();
  }

  get(id: number): Promise<LocationDto> {
    return this.locations.get(id);
  }

  find(id: number): Promise<LocationDto | undefined> {
    return this.locations.find(id);
  }

  async addressOf(id: number): Promise<LocationDto['address']> {
    return (await this.locations.find(id))?.address ?? null;
  }

  /** The id of the location that a body names, or of the default one. It stays undeleted until the commit. */
  async resolve(id: number = DEFAULT_LOCATION_ID, field = 'locationId'): Promise<number> {
    if (id === DEFAULT_LOCATION_ID || (await this.locations.lockAgainstDeletion(id))) return id;
    throw new UnknownReference(field, 'location', id);
  }

  /** Like `resolve`, but the default location stands in for one that has been deleted. */
  async resolveOrDefault(id: number): Promise<number> {
    return (await this.locations.lockAgainstDeletion(id)) ? id : DEFAULT_LOCATION_ID;
  }

  create(input: CreateLocationDto): Promise<LocationDto> {
    return this.database.transaction(async () => {
      const location = await this.locations.insert({ ...DEFAULTS, ...input });
      this.changes.record('location.created', { id: location.id }, { after: location });
      return location;
    });
  }

  replace(id: number, input: CreateLocationDto): Promise<void> {
    return this.patch(id, { ...DEFAULTS, ...input });
  }

  patch(id: number, input: PatchLocationDto): Promise<void> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.locations.lock(id));
      await this.locations.update(id, input);
      this.changes.record('location.updated', { id }, { before, after: input });
      const { isSellable = before.isSellable } = input;
      if (isSellable !== before.isSellable) await this.applySellability?.(id);
    });
  }

  delete(id: number): Promise<void> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.locations.lock(id));
      if (before.isDefault) throw new Conflict('location_is_default', 'The default location cannot be deleted.');
      if (await this.locations.lockAndCheckInUse(id)) {
        throw new Conflict('location_in_use', 'The location has stock, an open purchase order or an open stocktake.');
      }
      await this.locations.update(id, { deletedAt: new Date() });
      this.changes.record('location.deleted', { id }, { before });
    });
  }
}
