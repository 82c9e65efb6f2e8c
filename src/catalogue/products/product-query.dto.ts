import { IntersectionType } from '@nestjs/swagger';
import { FormatQuery } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { MAX_PAGE, MAX_PAGE_SIZE, PageQuery, Sort } from '../../platform/paging/page.dto.js';
import { UnitPrice } from '../../platform/validation/decimal-fields.js';
import { Flag, Id, Integer, Text, Time } from '../../platform/validation/fields.js';
import { PRODUCT_LIMITS } from './product-limits.js';

export class ProductFilter {
  @Text({ optional: true, max: PRODUCT_LIMITS.category, description: 'Ignores case.' }) category?: string;
  @Text({ optional: true, description: 'Ignores case.' }) sku?: string;
  @Text({ optional: true }) barcode?: string;
  @Text({ optional: true, max: PRODUCT_LIMITS.group }) group?: string;
  @Flag({ optional: true }) isActive?: boolean;
  @Flag({ optional: true }) isOnSale?: boolean;
  @Time({ optional: true, description: 'Inclusive.' }) updatedSince?: Date;
}

export class ProductPageQuery extends PageQuery {
  @Sort('name', 'sku', 'category', 'price', 'quantityInStock', 'quantityAvailable', 'createdAt', 'updatedAt')
  override sort?: string;
}

export class ProductQuery extends IntersectionType(ProductFilter, ProductPageQuery) {}

export class LowStockQuery extends ProductQuery {
  @Id({
    optional: true,
    description: "Judges what is available there, by that location's reorder level or else the product's.",
  })
  locationId?: number;
}

export class ProductStreamQuery extends IntersectionType(ProductFilter, FormatQuery) {}

export class ProductSearchQuery extends ProductQuery {
  @Text({
    optional: true,
    max: PRODUCT_LIMITS.name,
    description: 'Words in any order. Each is part of the name, SKU, barcode or an option, ignoring case and accents.',
  })
  name?: string;
  @UnitPrice({ optional: true }) minPrice?: Decimal;
  @UnitPrice({ optional: true }) maxPrice?: Decimal;
}

export class PriceRangeParams {
  @UnitPrice({ example: 10 }) min!: Decimal;
  @UnitPrice({ example: 1000.5 }) max!: Decimal;
}

export class CategoryParams {
  @Text({ max: PRODUCT_LIMITS.category, example: 'Kitchen' }) category!: string;
}

export class CategoryPriceRangeParams extends IntersectionType(CategoryParams, PriceRangeParams) {}

export class CategoryProductParams extends CategoryParams {
  @Integer({ min: 1, example: 1 }) id!: number;
}

export class PageParams {
  @Integer({ min: 1, max: MAX_PAGE, example: 1 }) page!: number;
}

export class PageSizeParams {
  @Integer({ min: 1, max: MAX_PAGE_SIZE, example: 20 }) pageSize!: number;
}
