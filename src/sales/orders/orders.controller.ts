import { Body, Controller, HttpStatus, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { download, STREAM } from '../../platform/http/download.js';
import { Route } from '../../platform/http/route.decorators.js';
import { HoldsService } from './holds.service.js';
import { OrderDraftsService } from './order-drafts.service.js';
import { OrderEditingService } from './order-editing.service.js';
import { OrderPlacingService } from './order-placing.service.js';
import {
  OrderDto,
  OrderPage,
  OrderQuery,
  OrderQuoteDto,
  OrderStreamQuery,
  PatchOrderDto,
  PlaceOrderDto,
} from './order.dto.js';
import { OrdersService } from './orders.service.js';

@Controller('api/orders')
export class OrdersController {
  constructor(
    private readonly orders: OrdersService,
    private readonly placing: OrderPlacingService,
    private readonly drafts: OrderDraftsService,
    private readonly editing: OrderEditingService,
    private readonly holds: HoldsService,
  ) {}

  @Route.Post('', {
    summary: 'Place an order',
    description: 'The order reserves all of its lines, or does not exist.',
    access: Access.Buyers,
    returns: OrderDto,
    isBatched: true,
    example: {
      lines: [{ productId: 1, quantity: 2 }],
      shippingAddress: { line1: '80 Pine Street', city: 'Seattle', region: 'WA', postalCode: '98101', country: 'US' },
    },
    errors: { 409: '`insufficient_stock`, `product_inactive`, `duplicate_reference`.', 422: '`unknown_reference`.' },
  })
  place(@Body() body: PlaceOrderDto): Promise<OrderDto> {
    return this.placing.place(body);
  }

  @Route.Post('quote', {
    summary: 'Price an order without placing it',
    description: 'Stock is neither checked nor reserved.',
    access: Access.Staff,
    status: HttpStatus.OK,
    returns: OrderQuoteDto,
    example: { lines: [{ productId: 1, quantity: 2 }], shippingPrice: 5 },
    errors: { 422: '`unknown_reference`, `quantity_step`.' },
  })
  quote(@Body() body: PlaceOrderDto): Promise<OrderQuoteDto> {
    return this.drafts.quote(body);
  }

  @Route.Get('', { summary: 'List orders', access: Access.Everyone, returns: OrderPage })
  list(@Query() query: OrderQuery): Promise<OrderPage> {
    return this.orders.list(query);
  }

  @Route.Get('stream', { ...STREAM, summary: 'Export orders', access: Access.Everyone })
  stream(@Query() query: OrderStreamQuery, @Res() response: Response): Promise<void> {
    return download(response, 'orders', this.orders.export(query), query.format);
  }

  @Route.Get(':id', { summary: 'Read an order', access: Access.Everyone, returns: OrderDto })
  get(@Param('id') id: number): Promise<OrderDto> {
    return this.orders.get(id);
  }

  @Route.Patch(':id', {
    summary: 'Edit an order that is not fully shipped',
    description: 'Reservations follow the lines. No line goes below what it has shipped.',
    access: Access.Staff,
    example: { reference: 'WEB-1001', lines: [{ productId: 1, quantity: 3 }] },
    errors: {
      409: '`insufficient_stock`, `product_inactive`, `duplicate_reference`, `order_has_payments`, `below_shipped`, `already_invoiced`, `shipping_not_invoiced`, `order_<status>`.',
      422: '`unknown_reference`.',
    },
  })
  edit(@Param('id') id: number, @Body() body: PatchOrderDto): Promise<void> {
    return this.editing.edit(id, body);
  }

  @Route.Post(':id/confirm', {
    summary: 'Turn a hold into an order',
    description: 'Repeating it changes nothing.',
    access: Access.Staff,
    exampleIds: { id: 2 },
    status: HttpStatus.OK,
    returns: OrderDto,
    errors: { 409: '`order_<status>`.' },
  })
  confirm(@Param('id') id: number): Promise<OrderDto> {
    return this.holds.confirm(id);
  }

  @Route.Post(':id/cancel', {
    summary: 'Cancel an order',
    description: 'Releases whatever is unshipped. Repeating it changes nothing.',
    access: Access.Staff,
    exampleIds: { id: 2 },
    status: HttpStatus.OK,
    returns: OrderDto,
    errors: { 409: '`order_shipped`.' },
  })
  cancel(@Param('id') id: number): Promise<OrderDto> {
    return this.orders.cancel(id);
  }
}
