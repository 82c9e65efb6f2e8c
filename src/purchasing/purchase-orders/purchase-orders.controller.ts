import { Body, Controller, HttpStatus, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { namedFile, type Reply } from '../../platform/http/reply.js';
import { Route } from '../../platform/http/route.decorators.js';
import { PageQuery } from '../../platform/paging/page.dto.js';
import { VoidDto } from '../../store/void.dto.js';
import {
  CreatePurchaseOrderDto,
  PatchPurchaseOrderDto,
  PurchaseOrderDto,
  PurchaseOrderPage,
  PurchaseOrderQuery,
} from './purchase-order.dto.js';
import { PurchaseOrdersService } from './purchase-orders.service.js';
import { CreateReceiptDto, ReceiptDto, ReceiptPage } from './receipt.dto.js';
import { ReceiptsService } from './receipts.service.js';

@Controller('api/purchase-orders')
export class PurchaseOrdersController {
  constructor(
    private readonly orders: PurchaseOrdersService,
    private readonly receipts: ReceiptsService,
  ) {}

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

  @Route.Get(':id/pdf', {
    summary: 'Read a purchase order as a PDF',
    access: Access.Readers,
    produces: ['application/pdf'],
  })
  async getPdf(@Param('id') id: number, @Res({ passthrough: true }) response: Response): Promise<Reply> {
    return namedFile(response, await this.orders.print(id));
  }

  @Route.Patch(':id', {
    summary: 'Edit a purchase order',
    description: 'No line goes below what it has received. A new cost holds for later receipts.',
    access: Access.Staff,
    example: { expectedAt: '2030-01-31T09:00:00Z', lines: [{ productId: 1, quantity: 12 }] },
    errors: {
      409: '`below_received`, `purchase_order_has_receipts`, `purchase_order_cancelled`.',
      422: '`unknown_reference`.',
    },
  })
  edit(@Param('id') id: number, @Body() body: PatchPurchaseOrderDto): Promise<void> {
    return this.orders.edit(id, body);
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
    return this.receipts.create(id, body);
  }

  @Route.Get(':id/receipts', {
    summary: "List a purchase order's receipts",
    access: Access.Readers,
    returns: ReceiptPage,
  })
  listReceipts(@Param('id') id: number, @Query() query: PageQuery): Promise<ReceiptPage> {
    return this.receipts.list(id, query);
  }

  @Route.Get(':id/receipts/:receiptId', { summary: 'Read a receipt', access: Access.Readers, returns: ReceiptDto })
  getReceipt(@Param('id') id: number, @Param('receiptId') receiptId: number): Promise<ReceiptDto> {
    return this.receipts.get(id, receiptId);
  }

  @Route.Post(':id/receipts/:receiptId/void', {
    summary: 'Undo a receipt',
    description: 'Its quantity is open again, and stock and value are as if it had never been booked.',
    access: Access.Staff,
    status: HttpStatus.OK,
    returns: ReceiptDto,
    example: { reason: 'Mistyped cost' },
    errors: {
      409: '`already_voided`, `receipt_returned`, `insufficient_stock`, `goods_needed`, `product_deleted`.',
      412: 'The purchase order has changed.',
    },
  })
  voidReceipt(
    @Param('id') id: number,
    @Param('receiptId') receiptId: number,
    @Body() body: VoidDto,
  ): Promise<ReceiptDto> {
    return this.receipts.void(id, receiptId, body);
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
