import { Body, Controller, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { download, STREAM } from '../../platform/http/download.js';
import { Route } from '../../platform/http/route.decorators.js';
import { AdjustmentDto, AuditDto, MovementDto, MovementPage, MovementQuery, MovementStreamQuery } from './stock.dto.js';
import { StockService } from './stock.service.js';

@Controller('api/stock')
export class StockController {
  constructor(private readonly stock: StockService) {}

  @Route.Post('adjustments', {
    summary: 'Add or remove stock',
    description: "Without `unitCost`, stock comes in at the product's `cost`, else 0.",
    access: Access.Staff,
    returns: MovementDto,
    example: { productId: 1, quantity: 5, reason: 'Found behind the shelf' },
    location: ({ id }) => `/api/stock/movements/${id}`,
    errors: { 409: '`insufficient_stock`.', 422: '`unknown_reference`.' },
  })
  adjust(@Body() body: AdjustmentDto): Promise<MovementDto> {
    return this.stock.adjust(body);
  }

  @Route.Get('movements', { summary: 'List the ledger', access: Access.Readers, returns: MovementPage })
  listMovements(@Query() query: MovementQuery): Promise<MovementPage> {
    return this.stock.listMovements(query);
  }

  @Route.Get('movements/stream', { ...STREAM, summary: 'Export the ledger', access: Access.Readers })
  streamMovements(@Query() query: MovementStreamQuery, @Res() response: Response): Promise<void> {
    return download(response, 'movements', this.stock.exportMovements(query), query.format);
  }

  @Route.Get('movements/:id', { summary: 'Read a movement', access: Access.Readers, returns: MovementDto })
  getMovement(@Param('id') id: number): Promise<MovementDto> {
    return this.stock.getMovement(id);
  }

  @Route.Get('audit', { summary: 'Recompute all balances from history', access: Access.Readers, returns: AuditDto })
  audit(): Promise<AuditDto> {
    return this.stock.audit();
  }
}
