import { Body, Controller, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { download, STREAM } from '../../platform/http/download.js';
import { Route } from '../../platform/http/route.decorators.js';
import { CorrectionsService } from './corrections.service.js';
import {
  AdjustmentDto,
  AuditDto,
  CorrectionDto,
  LevelPage,
  LevelQuery,
  MovementDto,
  MovementPage,
  MovementQuery,
  MovementStreamQuery,
  RevaluationDto,
} from './stock.dto.js';
import { StockService } from './stock.service.js';

const location = ({ id }: { id: number }): string => `/api/stock/movements/${id}`;

@Controller('api/stock')
export class StockController {
  constructor(
    private readonly stock: StockService,
    private readonly corrections: CorrectionsService,
  ) {}

  @Route.Post('adjustments', {
    summary: 'Add or remove stock',
    description:
      "Without `unitCost`, stock comes in at the product's `cost`, else its last average cost, else 0. Of several lots, the answer is the first one's movement.",
    access: Access.Staff,
    returns: MovementDto,
    example: { productId: 1, quantity: 5, reason: 'Found behind the shelf' },
    location,
    errors: {
      409: '`insufficient_stock`, `serial_in_stock`, `lot_expiry_differs`, `product_is_kit`.',
      422: '`unknown_reference`, `lot_required`, `lots_mismatch`, `duplicate_lot`, `unknown_lot`, `lots_not_tracked`, `quantity_step`.',
    },
  })
  adjust(@Body() body: AdjustmentDto): Promise<MovementDto> {
    return this.stock.adjust(body);
  }

  @Route.Post('revaluations', {
    summary: 'Set the cost of what is on hand',
    description: 'It holds from now on, by both methods. Past valuations stay.',
    access: Access.Staff,
    returns: MovementDto,
    example: { productId: 1, unitCost: 24, reason: 'Imported without a cost' },
    location,
    errors: { 409: '`nothing_on_hand`.', 422: '`unknown_reference`.' },
  })
  revalue(@Body() body: RevaluationDto): Promise<MovementDto> {
    return this.corrections.revalue(body);
  }

  @Route.Post('movements/:id/reverse', {
    summary: 'Undo an adjustment',
    description:
      'Or a movement of an import, a stocktake or a revaluation. Quantity and value are then as if it had never been booked.',
    access: Access.Staff,
    exampleIds: { id: 8 },
    returns: MovementDto,
    example: { reason: 'Mistyped' },
    location,
    errors: { 409: '`movement_reversed`, `not_reversible`, `insufficient_stock`, `goods_needed`, `product_deleted`.' },
  })
  reverse(@Param('id') id: number, @Body() body: CorrectionDto): Promise<MovementDto> {
    return this.corrections.reverse(id, body);
  }

  @Route.Get('levels', { summary: 'List what lies where', access: Access.Readers, returns: LevelPage })
  listLevels(@Query() query: LevelQuery): Promise<LevelPage> {
    return this.stock.listLevels(query);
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
