import { Body, Controller, HttpStatus, Param, Query } from '@nestjs/common';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { PageQuery } from '../../platform/paging/page.dto.js';
import {
  CreatePurchaseOrderDto,
  CreateReceiptDto,
  PurchaseOrderDto,
  PurchaseOrderPage,
  PurchaseOrderQuery,
  ReceiptDto,
  ReceiptPage,
} from './purchase-order.dto.js';
import { PurchaseOrdersService } from './purchase-orders.service.js';

@Controller('api/purchase-orders')
export class PurchaseOrdersController {
  constructor(private readonly orders: PurchaseOrdersService) {}

  @Route.Post('', {
    summary: 'Order from a supplier',
    description: 'An item of the reorder report can be posted as it is.',
    access: Access.Staff,
    returns: PurchaseOrderDto,
    example: { supplierId: 1, lines: [{ productId: 1, quantity: 10, unitCost: 23.5 }] },
    errors: { 422: '`unknown_reference`.' },
  })
  create(@Body() body: CreatePurchaseOrderDto): Promise<PurchaseOrderDto> {
    return this.orders.create(body);
  }

  @Route.Get('', { summary: 'List purchase orders', access: Access.Readers, returns: PurchaseOrderPage })
  list(@Query() query: PurchaseOrderQuery): Promise<PurchaseOrderPage> {
    return this.orders.list(query);
  }

  @Route.Get(':id', { summary: 'Read a purchase order', access: Access.Readers, returns: PurchaseOrderDto })
  get(@Param('id') id: number): Promise<PurchaseOrderDto> {
    return this.orders.get(id);
  }

  @Route.Post(':id/receipts', {
    summary: 'Receive a purchase order, or part of it',
    description: "Books the stock in at the lines' cost. Without `lines`, it receives all that is left.",
    access: Access.Staff,
    returns: ReceiptDto,
    example: { lines: [{ lineId: 1, quantity: 4 }] },
    errors: {
      409: '`quantity_exceeded`, `purchase_order_<status>`.',
      412: 'The purchase order has changed.',
      422: '`unknown_reference`.',
    },
  })
  receive(@Param('id') id: number, @Body() body: CreateReceiptDto): Promise<ReceiptDto> {
    return this.orders.receive(id, body);
  }

  @Route.Get(':id/receipts', {
    summary: "List a purchase order's receipts",
    access: Access.Readers,
    returns: ReceiptPage,
  })
  listReceipts(@Param('id') id: number, @Query() query: PageQuery): Promise<ReceiptPage> {
    return this.orders.listReceipts(id, query);
  }

  @Route.Get(':id/receipts/:receiptId', { summary: 'Read a receipt', access: Access.Readers, returns: ReceiptDto })
  getReceipt(@Param('id') id: number, @Param('receiptId') receiptId: number): Promise<ReceiptDto> {
    return this.orders.getReceipt(id, receiptId);
  }

  @Route.Post(':id/cancel', {
    summary: 'Cancel what is left of a purchase order',
    description: 'Repeating it changes nothing.',
    access: Access.Staff,
    status: HttpStatus.OK,
    returns: PurchaseOrderDto,
    errors: { 409: '`purchase_order_received`.' },
  })
  cancel(@Param('id') id: number): Promise<PurchaseOrderDto> {
    return this.orders.cancel(id);
  }
}
