import { Body, Controller, Param, Query } from '@nestjs/common';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { PageQuery } from '../../platform/paging/page.dto.js';
import { CreateTransferDto, TransferDto, TransferPage } from './transfer.dto.js';
import { TransfersService } from './transfers.service.js';

@Controller('api/stock/transfers')
export class TransfersController {
  constructor(private readonly transfers: TransfersService) {}

  @Route.Post('', {
    summary: 'Move stock between locations',
    description: 'All or nothing. Reserved stock stays where it is.',
    access: Access.Staff,
    returns: TransferDto,
    example: { fromLocationId: 1, toLocationId: 2, lines: [{ productId: 1, quantity: 3 }] },
    errors: { 409: '`insufficient_stock`.', 422: '`unknown_reference`.' },
  })
  create(@Body() body: CreateTransferDto): Promise<TransferDto> {
    return this.transfers.create(body);
  }

  @Route.Get('', { summary: 'List transfers', access: Access.Readers, returns: TransferPage })
  list(@Query() query: PageQuery): Promise<TransferPage> {
    return this.transfers.list(query);
  }

  @Route.Get(':id', { summary: 'Read a transfer', access: Access.Readers, returns: TransferDto })
  get(@Param('id') id: number): Promise<TransferDto> {
    return this.transfers.get(id);
  }
}
