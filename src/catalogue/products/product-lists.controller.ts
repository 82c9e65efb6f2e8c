import { Controller, Param, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { download, STREAM } from '../../platform/http/download.js';
import { Route } from '../../platform/http/route.decorators.js';
import { CatalogueService } from './catalogue.service.js';
import {
  CategoryPriceRangeParams,
  CategoryProductParams,
  LowStockQuery,
  PageParams,
  PageSizeParams,
  PriceRangeParams,
  ProductPageQuery,
  ProductQuery,
  ProductSearchQuery,
  ProductStreamQuery,
} from './product-query.dto.js';
import { ProductDto, ProductPage } from './product.dto.js';

const LIST = { access: Access.Everyone, returns: ProductPage };

@ApiTags('Products')
@Controller('api/products')
export class ProductListsController {
  constructor(private readonly catalogue: CatalogueService) {}

  @Route.Get('', { ...LIST, summary: 'List products' })
  list(@Query() query: ProductQuery): Promise<ProductPage> {
    return this.catalogue.search(query);
  }

  @Route.Get('search', { ...LIST, summary: 'Search products' })
  search(@Query() query: ProductSearchQuery): Promise<ProductPage> {
    return this.catalogue.search(query);
  }

  @Route.Get('stream', { ...STREAM, summary: 'Export products', access: Access.Everyone })
  stream(@Query() query: ProductStreamQuery, @Res() response: Response): Promise<void> {
    return download(response, 'products', this.catalogue.export(query), query.format);
  }

  @Route.Get('low-stock', { ...LIST, access: Access.Readers, summary: 'List products at or under their reorder level' })
  lowStock(@Query() query: LowStockQuery): Promise<ProductPage> {
    return this.catalogue.listLowStock(query);
  }

  @Route.Get('price/:min-:max', { ...LIST, summary: 'List products in a price range' })
  byPrice(@Param() { min, max }: PriceRangeParams, @Query() query: ProductQuery): Promise<ProductPage> {
    return this.catalogue.search({ ...query, minPrice: min, maxPrice: max });
  }

  @Route.Get('category/:category/price/:min-:max', { ...LIST, summary: "List a category's products in a price range" })
  byCategoryAndPrice(
    @Param() { category, min, max }: CategoryPriceRangeParams,
    @Query() query: ProductPageQuery,
  ): Promise<ProductPage> {
    return this.catalogue.search({ ...query, category, minPrice: min, maxPrice: max });
  }

  @Route.Get('category/:category/:id', {
    ...LIST,
    summary: 'Read a product of a category',
    returns: ProductDto,
    takesQuery: false,
  })
  inCategory(@Param() { id, category }: CategoryProductParams): Promise<ProductDto> {
    return this.catalogue.getInCategory(id, category);
  }

  // OpenAPI has no optional path parameters, so each of the next two forms is a pair of routes.

  @Route.Get('page', { ...LIST, summary: 'List the first page of products' })
  firstPage(@Query() query: ProductQuery): Promise<ProductPage> {
    return this.catalogue.search(query);
  }

  @Route.Get('page/:page', { ...LIST, summary: 'List a page of products' })
  page(@Param() { page }: PageParams, @Query() query: ProductQuery): Promise<ProductPage> {
    return this.catalogue.search({ ...query, page });
  }

  @Route.Get('list', { ...LIST, summary: 'List 20 products' })
  defaultSize(@Query() query: ProductQuery): Promise<ProductPage> {
    return this.catalogue.search(query);
  }

  @Route.Get('list/:pageSize', { ...LIST, summary: 'List a number of products' })
  sized(@Param() { pageSize }: PageSizeParams, @Query() query: ProductQuery): Promise<ProductPage> {
    return this.catalogue.search({ ...query, pageSize });
  }
}
