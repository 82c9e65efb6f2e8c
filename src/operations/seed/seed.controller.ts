import { Body, Controller, HttpStatus } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { SampleShopDto } from './seed.dto.js';
import { SeedService } from './seed.service.js';

@ApiTags('Store')
@Controller('api/sample-shop')
export class SeedController {
  constructor(private readonly seed: SeedService) {}

  @Route.Post('', {
    summary: 'Fill an empty store with a sample shop',
    description: 'It takes some seconds, and cannot be taken out again. The examples below build on this one.',
    access: Access.Admin,
    status: HttpStatus.NO_CONTENT,
    example: { products: 1, orders: 1 },
    errors: { 409: '`store_not_empty`.' },
  })
  async fill(@Body() { products = 200, orders = 150 }: SampleShopDto): Promise<void> {
    await this.seed.fill({ products, orders }, () => undefined);
  }
}
