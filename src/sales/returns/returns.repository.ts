import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { LinePartWithLotsDto } from '../../store/line-parts.js';
import { OrderOf } from '../orders/order.entity.js';
import { ReturnDto, type ReturnPage } from './return.dto.js';
import { Return, ReturnLine } from './return.entity.js';

@Injectable()
export class ReturnsRepository extends RecordRepository<Return, ReturnDto> {
  constructor(
    @InjectRepository(Return) repository: Repository<Return>,
    @InjectRepository(ReturnLine) private readonly lines: Repository<ReturnLine>,
  ) {
    super(repository, ReturnDto, 'return');
  }

  listOfOrder(orderId: number, query: PageQuery): Promise<ReturnPage> {
    return this.page(query, { orderId });
  }

  /** Returns the new id. */
  async insertWithLines(
    orderId: number,
    details: Partial<Pick<Return, 'restock' | 'reason' | 'creditShipping'>>,
    lines: LinePartWithLotsDto[],
  ): Promise<number> {
    const [returnId] = (await this.insertMany([{ orderId, ...details }])) as [number];
    await this.lines.insert(lines.map((line) => ({ ...line, returnId })));
    return returnId;
  }

  protected override visibleToCustomer(customerId: number): Where<Return> {
    return { orderId: OrderOf(customerId) };
  }
}
