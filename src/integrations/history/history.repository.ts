import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Not, Repository } from 'typeorm';
import { HistoryEntry } from '../../platform/changes/history-entry.entity.js';
import { InRange, Matching } from '../../platform/database/find-operators.js';
import { RecordRepository } from '../../platform/database/record.repository.js';
import { HistoryEntryDto, type HistoryPage, type HistoryQuery } from './history.dto.js';

@Injectable()
export class HistoryRepository extends RecordRepository<HistoryEntry, HistoryEntryDto> {
  constructor(@InjectRepository(HistoryEntry) repository: Repository<HistoryEntry>) {
    super(repository, HistoryEntryDto, 'history entry');
  }

  list(query: HistoryQuery, hiddenResources: string[]): Promise<HistoryPage> {
    const { resource, resourceId, from, to } = query;
    const actor = Matching<string>(
      query.actor,
      (column, value) => `(${column} = ${value} OR starts_with(${column}, ${value} || ' ('))`,
    );
    return this.page(
      { ...query, sort: query.sort ?? (query.cursor ? undefined : '-id') },
      { resource, resourceId, actor, createdAt: InRange(from, to) },
      { resource: Not(In(hiddenResources)) },
    );
  }
}
