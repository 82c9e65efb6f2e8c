import { Body, Controller, HttpStatus, Param, Query } from '@nestjs/common';
import { ApiExtraModels, ApiResponse, getSchemaPath } from '@nestjs/swagger';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import {
  CountsDto,
  CreateStocktakeDto,
  StocktakeDto,
  StocktakePage,
  StocktakeProblemDto,
  StocktakeQuery,
} from './stocktake.dto.js';
import { StocktakesService } from './stocktakes.service.js';

const ACTION = { access: Access.Staff, status: HttpStatus.OK, returns: StocktakeDto };

@ApiExtraModels(StocktakeProblemDto)
@Controller('api/stocktakes')
export class StocktakesController {
  constructor(private readonly stocktakes: StocktakesService) {}

  @Route.Post('', {
    summary: 'Open a stocktake',
    access: Access.Staff,
    returns: StocktakeDto,
    example: { locationId: 1 },
    errors: { 422: '`unknown_reference`.' },
  })
  open(@Body() body: CreateStocktakeDto): Promise<StocktakeDto> {
    return this.stocktakes.open(body);
  }

  @Route.Get('', { summary: 'List stocktakes', access: Access.Readers, returns: StocktakePage })
  list(@Query() query: StocktakeQuery): Promise<StocktakePage> {
    return this.stocktakes.list(query);
  }

  @Route.Get(':id', { summary: 'Read a stocktake and its differences', access: Access.Readers, returns: StocktakeDto })
  get(@Param('id') id: number): Promise<StocktakeDto> {
    return this.stocktakes.get(id);
  }

  @Route.Post(':id/counts', {
    ...ACTION,
    summary: 'Record counts',
    description: 'Nothing is booked yet. Counting a product again replaces its count, unless `add` is set.',
    example: { lines: [{ productId: 1, quantity: 170 }] },
    errors: { 409: '`stocktake_<status>`, `stocktake_full`, `counted_elsewhere`.', 422: '`unknown_reference`.' },
  })
  count(@Param('id') id: number, @Body() body: CountsDto): Promise<StocktakeDto> {
    return this.stocktakes.count(id, body);
  }

  @ApiResponse({
    status: 409,
    description: '`count_below_reserved`, which names the orders affected; `stocktake_<status>`.',
    content: { 'application/problem+json': { schema: { $ref: getSchemaPath(StocktakeProblemDto) } } },
  })
  @Route.Post(':id/complete', { ...ACTION, summary: 'Book the differences' })
  complete(@Param('id') id: number): Promise<StocktakeDto> {
    return this.stocktakes.complete(id);
  }

  @Route.Post(':id/cancel', {
    ...ACTION,
    summary: 'Drop a stocktake',
    exampleIds: { id: 2 },
    errors: { 409: '`stocktake_completed`.' },
  })
  cancel(@Param('id') id: number): Promise<StocktakeDto> {
    return this.stocktakes.cancel(id);
  }
}
