import type { FieldChanges } from '../../platform/changes/history-entry.entity.js';
import { PageOf, PageQuery } from '../../platform/paging/page.dto.js';
import { Choice, Dictionary, Id, Text, Time } from '../../platform/validation/fields.js';
import { RESOURCES } from '../events/event-types.js';

export class HistoryEntryDto {
  @Id() id!: number;
  @Text({ example: 'product' }) resource!: string;
  @Id({ nullable: true, description: 'Null for the store, images and tokens.' }) resourceId!: number | null;
  @Text({ example: 'updated' }) action!: string;
  @Text({ max: 500, example: 'key:1 (Web shop)' }) actor!: string;
  @Dictionary({ example: { price: { from: 9.99, to: 12.5 } } }) changes!: FieldChanges;
  @Time() createdAt!: Date;
}

export class HistoryPage extends PageOf(HistoryEntryDto) {}

export class HistoryQuery extends PageQuery {
  @Choice(['id', '-id'], { optional: true, description: '`-id`, the newest first, by default.' })
  override sort?: string;
  @Choice(RESOURCES.filter((resource) => resource !== 'stock'), { optional: true }) resource?: string;
  @Id({ optional: true }) resourceId?: number;
  @Text({ optional: true, max: 500, description: 'In full, or its first word, such as `user:7`.' }) actor?: string;
  @Time({ optional: true }) from?: Date;
  @Time({ optional: true, endOfDay: true, description: 'Inclusive.' }) to?: Date;
}
