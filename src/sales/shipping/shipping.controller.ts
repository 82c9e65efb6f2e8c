import { Body, Controller, Header, HttpStatus, Param, Query } from '@nestjs/common';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { PageQuery } from '../../platform/paging/page.dto.js';
import { PlaceOrderDto } from '../orders/order.dto.js';
import { RateTableService } from './rate-table.service.js';
import {
  CreateShippingRateDto,
  ParcelQuotesDto,
  PatchShippingRateDto,
  ShippingQuotesDto,
  ShippingRateDto,
  ShippingRatePage,
} from './shipping.dto.js';
import { ShippingService } from './shipping.service.js';

const example = { carrier: 'USPS', service: 'Ground', country: 'US', maxWeightGrams: 5000, amount: 9, deliveryDays: 4 };

@Controller('api')
export class ShippingController {
  constructor(
    private readonly shipping: ShippingService,
    private readonly rates: RateTableService,
  ) {}

  @Route.Post('shipping-rates', {
    summary: 'Add a shipping rate',
    access: Access.Admin,
    returns: ShippingRateDto,
    example,
  })
  create(@Body() body: CreateShippingRateDto): Promise<ShippingRateDto> {
    return this.rates.create(body);
  }

  @Header('Cache-Control', 'no-store')
  @Route.Get('orders/:id/shipping', {
    summary: 'Get shipping quotes for an order',
    description: 'From the rate table, or from EasyPost when `EASYPOST_API_KEY` is set.',
    access: Access.Everyone,
    returns: ShippingQuotesDto,
    errors: { 422: '`missing_address`.', 502: '`shipping_provider_failed`.', 504: '`shipping_provider_timeout`.' },
  })
  quote(@Param('id') orderId: number): Promise<ShippingQuotesDto> {
    return this.shipping.quote(orderId);
  }

  @Route.Post('orders/quote/shipping', {
    summary: 'Get shipping quotes for an order that is not placed yet',
    access: Access.Staff,
    status: HttpStatus.OK,
    returns: ParcelQuotesDto,
    example: {
      lines: [{ productId: 1, quantity: 2 }],
      shippingAddress: { line1: '80 Pine Street', city: 'Seattle', country: 'US' },
    },
    errors: {
      422: '`missing_address`, `unknown_reference`.',
      502: '`shipping_provider_failed`.',
      504: '`shipping_provider_timeout`.',
    },
  })
  quoteUnplaced(@Body() body: PlaceOrderDto): Promise<ParcelQuotesDto> {
    return this.shipping.quoteUnplaced(body);
  }

  @Route.Get('shipping-rates', { summary: 'List shipping rates', access: Access.Readers, returns: ShippingRatePage })
  list(@Query() query: PageQuery): Promise<ShippingRatePage> {
    return this.rates.list(query);
  }

  @Route.Get('shipping-rates/:id', {
    summary: 'Read a shipping rate',
    access: Access.Readers,
    returns: ShippingRateDto,
  })
  get(@Param('id') id: number): Promise<ShippingRateDto> {
    return this.rates.get(id);
  }

  @Route.Put('shipping-rates/:id', { summary: 'Replace a shipping rate', access: Access.Admin, example })
  replace(@Param('id') id: number, @Body() body: CreateShippingRateDto): Promise<void> {
    return this.rates.replace(id, body);
  }

  @Route.Patch('shipping-rates/:id', { summary: 'Edit a shipping rate', access: Access.Admin, example: { amount: 10 } })
  patch(@Param('id') id: number, @Body() body: PatchShippingRateDto): Promise<void> {
    return this.rates.patch(id, body);
  }

  @Route.Delete('shipping-rates/:id', { summary: 'Delete a shipping rate', access: Access.Admin })
  delete(@Param('id') id: number): Promise<void> {
    return this.rates.delete(id);
  }
}
