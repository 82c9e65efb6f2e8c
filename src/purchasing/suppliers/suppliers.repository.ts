import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Containing } from '../../platform/database/find-operators.js';
import { RecordRepository } from '../../platform/database/record.repository.js';
import type { Export } from '../../platform/export/export.dto.js';
import { Conflict } from '../../platform/failures.js';
import { SupplierDto, type SupplierPage, type SupplierQuery } from './supplier.dto.js';
import { Supplier } from './supplier.entity.js';

const inUse = (): Conflict =>
  new Conflict('supplier_in_use', 'A supplier with products or purchase orders cannot be deleted.');

@Injectable()
export class SuppliersRepository extends RecordRepository<Supplier, SupplierDto> {
  protected override readonly sorts = { name: 'fold_text(name)' };
  protected override readonly constraints = {
    products_supplier_id_fkey: inUse,
    purchase_orders_supplier_id_fkey: inUse,
  };

  constructor(@InjectRepository(Supplier) repository: Repository<Supplier>) {
    super(repository, SupplierDto, 'supplier');
  }

  list(query: SupplierQuery): Promise<SupplierPage> {
    return this.page(query, { name: Containing(query.name) });
  }

  export(): Export {
    return this.exportWhere();
  }
}
