import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { RecordRepository } from '../../platform/database/record.repository.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { SupplierReturn } from './purchase-order.entity.js';
import { SupplierReturnDto, type SupplierReturnPage } from './supplier-return.dto.js';

@Injectable()
export class SupplierReturnsRepository extends RecordRepository<SupplierReturn, SupplierReturnDto> {
  constructor(@InjectRepository(SupplierReturn) repository: Repository<SupplierReturn>) {
    super(repository, SupplierReturnDto, 'return');
  }

  listOfOrder(purchaseOrderId: number, query: PageQuery): Promise<SupplierReturnPage> {
    return this.page(query, { purchaseOrderId });
  }
}
