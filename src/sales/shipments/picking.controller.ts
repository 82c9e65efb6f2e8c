import { Controller, Param, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { namedFile, type Reply } from '../../platform/http/reply.js';
import { Route } from '../../platform/http/route.decorators.js';
import { PickListDto } from './pick-list.dto.js';
import { PickingService } from './picking.service.js';

const PDF = { produces: ['application/pdf'] };

@ApiTags('Orders')
@Controller('api/orders')
export class PickingController {
  constructor(private readonly picking: PickingService) {}

  @Route.Get(':id/pick-list', {
    summary: 'Read what to pick for an order',
    access: Access.Readers,
    returns: PickListDto,
  })
  pickList(@Param('id') id: number): Promise<PickListDto> {
    return this.picking.pickList(id);
  }

  @Route.Get(':id/pick-list.pdf', { ...PDF, summary: "Print an order's pick list", access: Access.Readers })
  async pickListPdf(@Param('id') id: number, @Res({ passthrough: true }) response: Response): Promise<Reply> {
    return namedFile(response, await this.picking.printPickList(id));
  }

  @Route.Get(':id/shipments/:shipmentId/pdf', {
    ...PDF,
    summary: "Print a shipment's packing slip",
    access: Access.Everyone,
  })
  async packingSlip(
    @Param('id') orderId: number,
    @Param('shipmentId') id: number,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Reply> {
    return namedFile(response, await this.picking.printPackingSlip(orderId, id));
  }
}
