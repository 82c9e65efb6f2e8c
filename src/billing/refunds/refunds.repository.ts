import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { InRange } from '../../platform/database/find-operators.js';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import type { Export } from '../../platform/export/export.dto.js';
import { RefundDto, type RefundFilter, type RefundPage, type RefundQuery } from './refund.dto.js';
import { Refund } from './refund.entity.js';

function whereOf({ customerId, orderId, paymentId, creditNoteId, from, to }: RefundFilter): Where<Refund> {
  return { customerId, orderId, paymentId, creditNoteId, createdAt: InRange(from, to) };
}

@Injectable()
export class RefundsRepository extends RecordRepository<Refund, RefundDto> {
  constructor(@InjectRepository(Refund) repository: Repository<Refund>) {
    super(repository, RefundDto, 'refund');
  }

  list(query: RefundQuery): Promise<RefundPage> {
    return this.page(query, whereOf(query));
  }

  export(filter: RefundFilter): Export {
    return this.exportWhere(whereOf(filter));
  }

  protected override visibleToCustomer(customerId: number): Where<Refund> {
    return { customerId };
  }
}
