import { Injectable } from '@nestjs/common';
import { RequestContext } from '../../platform/request-context.js';
import { ADMIN_RESOURCES } from '../events/event-types.js';
import type { HistoryPage, HistoryQuery } from './history.dto.js';
import { HistoryRepository } from './history.repository.js';

/** Reads what `ChangeLog` has written. */
@Injectable()
export class HistoryService {
  constructor(
    private readonly context: RequestContext,
    private readonly history: HistoryRepository,
  ) {}

  list(query: HistoryQuery): Promise<HistoryPage> {
    return this.history.list(query, this.context.caller?.role === 'admin' ? [] : ADMIN_RESOURCES);
  }
}
