import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { RecordRepository } from '../../platform/database/record.repository.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { TransferDto, type TransferPage } from './transfer.dto.js';
import { Transfer } from './transfer.entity.js';

@Injectable()
export class TransfersRepository extends RecordRepository<Transfer, TransferDto> {
  constructor(@InjectRepository(Transfer) repository: Repository<Transfer>) {
    super(repository, TransferDto, 'transfer');
  }

  list(query: PageQuery): Promise<TransferPage> {
    return this.page(query);
  }
}
