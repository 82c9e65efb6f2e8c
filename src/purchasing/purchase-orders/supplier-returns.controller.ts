import { Body, Controller, HttpStatus, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { PageQuery } from '../../platform/paging/page.dto.js';
import { VoidDto } from '../../store/void.dto.js';
import { CreateSupplierReturnDto, SupplierReturnDto, SupplierReturnPage } from './supplier-return.dto.js';
import { SupplierReturnsService } from './supplier-returns.service.js';

const CHANGED = { 412: 'The purchase order has changed.' };

@ApiTags('PurchaseOrders')
@Controller('api/purchase-orders')
export class SupplierReturnsController {
  constructor(private readonly returns: SupplierReturnsService) {}

  @Route.Post(':id/returns', {
    summary: 'Send goods back to the supplier',
    description: 'They leave at the cost at which they came. The purchase order does not expect them again.',
    access: Access.Staff,
    returns: SupplierReturnDto,
    example: { lines: [{ lineId: 1, quantity: 1 }], reason: 'Dented' },
    errors: {
      ...CHANGED,
      409: '`quantity_exceeded`, `insufficient_stock`, `product_deleted`.',
      422: '`unknown_reference`.',
    },
  })
  create(@Param('id') orderId: number, @Body() body: CreateSupplierReturnDto): Promise<SupplierReturnDto> {
    return this.returns.create(orderId, body);
  }

  @Route.Get(':id/returns', {
    summary: "List a purchase order's returns",
    access: Access.Readers,
    returns: SupplierReturnPage,
  })
  list(@Param('id') orderId: number, @Query() query: PageQuery): Promise<SupplierReturnPage> {
    return this.returns.list(orderId, query);
  }

  @Route.Get(':id/returns/:returnId', {
    summary: 'Read a return to a supplier',
    access: Access.Readers,
    returns: SupplierReturnDto,
  })
  get(@Param('id') orderId: number, @Param('returnId') id: number): Promise<SupplierReturnDto> {
    return this.returns.get(orderId, id);
  }

  @Route.Post(':id/returns/:returnId/void', {
    summary: 'Undo a return to a supplier',
    access: Access.Staff,
    status: HttpStatus.OK,
    returns: SupplierReturnDto,
    example: { reason: 'Never sent' },
    errors: { ...CHANGED, 409: '`already_voided`, `product_deleted`.' },
  })
  void(@Param('id') orderId: number, @Param('returnId') id: number, @Body() body: VoidDto): Promise<SupplierReturnDto> {
    return this.returns.void(orderId, id, body);
  }
}
