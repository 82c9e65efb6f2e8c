import { Body, Controller, Param, Query } from '@nestjs/common';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { PageQuery } from '../../platform/paging/page.dto.js';
import { CreateReturnDto, ReturnDto, ReturnPage } from './return.dto.js';
import { ReturnsService } from './returns.service.js';

@Controller('api/orders')
export class ReturnsController {
  constructor(private readonly returns: ReturnsService) {}

  @Route.Post(':id/returns', {
    summary: 'Take goods back',
    description: 'Raises a credit note. Stock comes back at the cost at which it left.',
    access: Access.Staff,
    returns: ReturnDto,
    example: { lines: [{ lineId: 1, quantity: 1 }], reason: 'Wrong colour' },
    errors: {
      409: '`quantity_exceeded`, `product_deleted`.',
      412: 'The order has changed.',
      422: '`unknown_reference`.',
    },
  })
  create(@Param('id') orderId: number, @Body() body: CreateReturnDto): Promise<ReturnDto> {
    return this.returns.create(orderId, body);
  }

  @Route.Get(':id/returns', { summary: "List an order's returns", access: Access.Everyone, returns: ReturnPage })
  list(@Param('id') orderId: number, @Query() query: PageQuery): Promise<ReturnPage> {
    return this.returns.list(orderId, query);
  }

  @Route.Get(':id/returns/:returnId', { summary: 'Read a return', access: Access.Everyone, returns: ReturnDto })
  get(@Param('id') orderId: number, @Param('returnId') id: number): Promise<ReturnDto> {
    return this.returns.get(orderId, id);
  }
}
