import { Body, Controller, HttpStatus, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { PageQuery } from '../../platform/paging/page.dto.js';
import { VoidDto } from '../../store/void.dto.js';
import { CreateShipmentDto, PatchShipmentDto, ShipmentDto, ShipmentPage } from './shipment.dto.js';
import { ShipmentsService } from './shipments.service.js';

@ApiTags('Orders')
@Controller('api/orders')
export class ShipmentsController {
  constructor(private readonly shipments: ShipmentsService) {}

  @Route.Post(':id/shipments', {
    summary: 'Ship an order, or part of it',
    description: 'Takes the stock out and raises an invoice. Without `lines`, it ships all that is reserved.',
    access: Access.Staff,
    returns: ShipmentDto,
    example: { carrier: 'USPS', trackingNumber: '9400100000000000000000' },
    errors: {
      409: '`quantity_exceeded`, `nothing_reserved`, `lot_unsellable`, `insufficient_stock`, `order_<status>`.',
      412: 'The order has changed.',
      422: '`unknown_reference`.',
    },
  })
  create(@Param('id') orderId: number, @Body() body: CreateShipmentDto): Promise<ShipmentDto> {
    return this.shipments.create(orderId, body);
  }

  @Route.Get(':id/shipments', { summary: "List an order's shipments", access: Access.Everyone, returns: ShipmentPage })
  list(@Param('id') orderId: number, @Query() query: PageQuery): Promise<ShipmentPage> {
    return this.shipments.list(orderId, query);
  }

  @Route.Get(':id/shipments/:shipmentId', { summary: 'Read a shipment', access: Access.Everyone, returns: ShipmentDto })
  get(@Param('id') orderId: number, @Param('shipmentId') id: number): Promise<ShipmentDto> {
    return this.shipments.get(orderId, id);
  }

  @Route.Patch(':id/shipments/:shipmentId', {
    summary: "Edit a shipment's carrier or tracking number",
    access: Access.Staff,
    example: { trackingNumber: '9400100000000000000017' },
  })
  patch(@Param('id') orderId: number, @Param('shipmentId') id: number, @Body() body: PatchShipmentDto): Promise<void> {
    return this.shipments.patch(orderId, id, body);
  }

  @Route.Post(':id/shipments/:shipmentId/void', {
    summary: 'Undo a shipment',
    description:
      "The goods are back, and reserved again unless the order is cancelled. A credit note cancels the invoice, and what was paid on it goes to the order's next one.",
    access: Access.Staff,
    exampleIds: { shipmentId: 2 },
    status: HttpStatus.OK,
    returns: ShipmentDto,
    example: { reason: 'Booked on the wrong order' },
    errors: {
      409: '`already_voided`, `shipment_returned`, `insufficient_stock`, `product_deleted`.',
      412: 'The order has changed.',
    },
  })
  void(@Param('id') orderId: number, @Param('shipmentId') id: number, @Body() body: VoidDto): Promise<ShipmentDto> {
    return this.shipments.void(orderId, id, body);
  }
}
