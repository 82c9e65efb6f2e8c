import { Injectable } from '@nestjs/common';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import { Conflict } from '../platform/failures.js';
import { SupplierDto, type SupplierPage, type SupplierQuery } from './supplier.dto.js';
import { Supplier } from './supplier.entity.js';

const inUse = (): Conflict =>
  new Conflict('supplier_in_use', 'A supplier with products or purchase orders cannot be deleted.');

@Injectable()
export class SuppliersRepository extends TableRepository<Supplier, SupplierDto> {
  protected readonly noun = 'supplier';
  protected readonly entity = Supplier;
  protected readonly view = new View(SupplierDto, 'suppliers');
  protected override readonly sorts = { name: 'lower(name)' };
  protected override readonly constraints = {
    products_supplier_id_fkey: inUse,
    purchase_orders_supplier_id_fkey: inUse,
  };

  list(query: SupplierQuery): Promise<SupplierPage> {
    return this.page(query);
  }
}
