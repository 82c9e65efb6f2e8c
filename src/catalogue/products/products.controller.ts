import { Body, Controller, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { AsOfQuery, ProductStockDto } from '../../inventory/stock/stock.dto.js';
import { Access } from '../../platform/caller.js';
import { send } from '../../platform/http/reply.js';
import { Route } from '../../platform/http/route.decorators.js';
import { CatalogueService } from './catalogue.service.js';
import { CreateProductDto, PatchProductDto, ProductDto, SetStockDto } from './product.dto.js';
import { ProductsService } from './products.service.js';

const example = { name: 'Kettle', category: 'Kitchen', price: 44.95, cost: 24, taxRate: 0.2, weightGrams: 1100 };
const EDIT = {
  access: Access.Staff,
  errors: {
    409: '`sku_taken`, `insufficient_stock`, `product_in_use`, `product_has_stock`, `product_is_kit`, `lot_unsellable`.',
    422: '`unknown_reference`, `nested_kit`, `lot_required`, `quantity_step`.',
  },
};

@Controller('api/products')
export class ProductsController {
  constructor(
    private readonly catalogue: CatalogueService,
    private readonly products: ProductsService,
  ) {}

  @Route.Post('', {
    summary: 'Create a product',
    description: 'A missing `sku` is generated.',
    access: Access.Staff,
    returns: ProductDto,
    example: { ...example, quantityInStock: 50 },
    errors: { 409: '`sku_taken`.', 422: '`unknown_reference`.' },
  })
  create(@Body() body: CreateProductDto): Promise<ProductDto> {
    return this.products.create(body);
  }

  @Route.Get(':id', {
    summary: 'Read a product',
    description: 'Cache-first: `X-Cache` says `HIT` or `MISS`, and `Cache-Control: no-cache` skips the cache.',
    access: Access.Everyone,
    returns: ProductDto,
  })
  async get(@Param('id') id: number, @Res() response: Response): Promise<void> {
    const { isHit, value } = this.catalogue.lookUp(id, /no-cache/i.test(response.req.headers['cache-control'] ?? ''));
    response.setHeader('X-Cache', isHit ? 'HIT' : 'MISS');
    // Returning the product would work too, but Nest then keeps the request in a WeakMap, which costs a fifth of a cached read.
    send(response, await value);
  }

  @Route.Put(':id', {
    ...EDIT,
    summary: 'Replace a product',
    description:
      'Fields left out go back to their defaults, except `sku`, `quantityInStock`, `tracking`, `components`, `allowBackorder`, `unit` and `quantityStep`, which stay.',
    example,
  })
  replace(@Param('id') id: number, @Body() body: CreateProductDto): Promise<void> {
    return this.products.replace(id, body);
  }

  @Route.Patch(':id', { ...EDIT, summary: 'Edit a product', example: { salePrice: 39.95 } })
  patch(@Param('id') id: number, @Body() body: PatchProductDto): Promise<void> {
    return this.products.patch(id, body);
  }

  @Route.Delete(':id', {
    summary: 'Delete a product',
    description: 'Its stock is written off and its SKU becomes free. Its history stays.',
    access: Access.Staff,
    exampleIds: { id: 2 },
    errors: { 409: '`product_in_use`.' },
  })
  delete(@Param('id') id: number): Promise<void> {
    return this.products.delete(id);
  }

  @Route.Get(':id/stock', { summary: "Read a product's stock", access: Access.Readers, returns: ProductStockDto })
  getStock(@Param('id') id: number, @Query() { asOf }: AsOfQuery): Promise<ProductStockDto> {
    return this.catalogue.stockOf(id, asOf);
  }

  @Route.Patch(':id/stock', {
    summary: "Set a product's stock, or its reorder level at a location",
    access: Access.Staff,
    example: { quantityInStock: 175 },
    errors: { 409: '`insufficient_stock`.', 422: '`unknown_reference`.' },
  })
  setStock(@Param('id') id: number, @Body() body: SetStockDto): Promise<void> {
    return this.products.setStock(id, body);
  }
}
