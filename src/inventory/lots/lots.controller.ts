import { Body, Controller, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { download, STREAM } from '../../platform/http/download.js';
import { Route } from '../../platform/http/route.decorators.js';
import { LotDto, LotPage, LotQuery, LotStreamQuery, LotTraceDto, PatchLotDto } from './lot.dto.js';
import { LotsService } from './lots.service.js';

@Controller('api/lots')
export class LotsController {
  constructor(private readonly lots: LotsService) {}

  @Route.Get('', { summary: 'List lots and serial numbers', access: Access.Readers, returns: LotPage })
  list(@Query() query: LotQuery): Promise<LotPage> {
    return this.lots.list(query);
  }

  @Route.Get('stream', { ...STREAM, summary: 'Export lots', access: Access.Readers })
  stream(@Query() query: LotStreamQuery, @Res() response: Response): Promise<void> {
    return download(response, 'lots', this.lots.export(query), query.format);
  }

  @Route.Get(':id', { summary: 'Read a lot', access: Access.Readers, returns: LotDto })
  get(@Param('id') id: number): Promise<LotDto> {
    return this.lots.get(id);
  }

  @Route.Patch(':id', {
    summary: 'Block a lot, or correct its expiry',
    access: Access.Staff,
    example: { expiresOn: '2099-12-31' },
  })
  patch(@Param('id') id: number, @Body() body: PatchLotDto): Promise<void> {
    return this.lots.patch(id, body);
  }

  @Route.Get(':id/trace', {
    summary: 'Read where a lot came from, and who got it',
    description: 'What was voided or reversed is left out.',
    access: Access.Readers,
    returns: LotTraceDto,
  })
  trace(@Param('id') id: number): Promise<LotTraceDto> {
    return this.lots.trace(id);
  }
}
