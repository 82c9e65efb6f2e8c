import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import type { Export } from '../../platform/export/export.dto.js';
import { RequestContext } from '../../platform/request-context.js';
import type { CreateSupplierDto, PatchSupplierDto, SupplierDto, SupplierPage, SupplierQuery } from './supplier.dto.js';
import { SuppliersRepository } from './suppliers.repository.js';

const DEFAULTS = { email: null, leadTimeDays: null };

@Injectable()
export class SuppliersService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly suppliers: SuppliersRepository,
  ) {}

  list(query: SupplierQuery): Promise<SupplierPage> {
    return this.suppliers.list(query);
  }

  export(): Export {
    return this.suppliers.export();
  }

  get(id: number): Promise<SupplierDto> {
    return this.suppliers.get(id);
  }

  create(input: CreateSupplierDto): Promise<SupplierDto> {
    return this.database.transaction(async () => {
      const supplier = await this.suppliers.insert(input);
      this.changes.record('supplier.created', { id: supplier.id }, { after: supplier });
      return supplier;
    });
  }

  replace(id: number, input: CreateSupplierDto): Promise<void> {
    return this.patch(id, { ...DEFAULTS, ...input });
  }

  patch(id: number, input: PatchSupplierDto): Promise<void> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.suppliers.lock(id));
      await this.suppliers.update(id, input);
      this.changes.record('supplier.updated', { id }, { before, after: input });
    });
  }

  delete(id: number): Promise<void> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.suppliers.lock(id));
      await this.suppliers.delete(id);
      this.changes.record('supplier.deleted', { id }, { before });
    });
  }
}
