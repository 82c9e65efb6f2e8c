import { Controller, Query } from '@nestjs/common';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { HistoryPage, HistoryQuery } from './history.dto.js';
import { HistoryService } from './history.service.js';

@Controller('api/history')
export class HistoryController {
  constructor(private readonly history: HistoryService) {}

  @Route.Get('', {
    summary: 'List who changed what',
    description: 'Only admins see the entries of users, keys, tokens and webhooks.',
    access: Access.Readers,
    returns: HistoryPage,
  })
  list(@Query() query: HistoryQuery): Promise<HistoryPage> {
    return this.history.list(query);
  }
}
