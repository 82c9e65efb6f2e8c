import { Injectable } from '@nestjs/common';
import type { ProductStockDto } from '../../inventory/stock/stock.dto.js';
import { StockService } from '../../inventory/stock/stock.service.js';
import { offStep, stepOf } from '../../inventory/stock/tracking.js';
import { Caches } from '../../platform/cache/caches.js';
import type { Lookup, ReadCache } from '../../platform/cache/read-cache.js';
import type { Export } from '../../platform/export/export.dto.js';
import { Failure, type FieldError, InvalidInput, NotFound } from '../../platform/failures.js';
import { merged } from '../../platform/merged.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import { withoutInternal } from '../../platform/validation/field.js';
import type { LinePart } from '../../store/line-parts.js';
import type { LowStockQuery, ProductFilter, ProductSearchQuery } from './product-query.dto.js';
import { ProductDto, type ProductPage } from './product.dto.js';
import { type CatalogueEntry, ProductsRepository } from './products.repository.js';

export type { CatalogueEntry };

export interface ProductReference {
  productId?: number;
  sku?: string;
}

/** By the id or the SKU that named them. */
export type NamedProducts = Map<number | string | undefined, CatalogueEntry>;

const CACHE_BYTES = 64 * 1024 * 1024;

const QUARTER_HOUR_MS = 15 * 60_000;

/** Lots expire at the store's midnight without a write. In every time zone, that is at a full quarter of an hour. */
function staleAt({ tracking, components }: ProductDto, readAt: number): number | undefined {
  if (tracking === 'none' && components.length === 0) return undefined;
  return (Math.floor(readAt / QUARTER_HOUR_MS) + 1) * QUARTER_HOUR_MS;
}

/** The cache holds each product once, with all its fields. What a customer may not see is removed after the lookup. */
function forCustomer(product: ProductDto): ProductDto {
  if (!product.isActive) throw new NotFound('product', product.id);
  return withoutInternal(ProductDto, product);
}

export function assertOnStep(product: CatalogueEntry, quantity: Decimal): void {
  const step = stepOf(merged(product, { isKit: product.components !== null }));
  if (step && !quantity.isMultipleOf(step)) throw offStep(product.sku, quantity, step);
}

/** Reads products. */
@Injectable()
export class CatalogueService {
  private readonly cache: ReadCache<ProductDto>;

  constructor(
    private readonly context: RequestContext,
    caches: Caches,
    private readonly stock: StockService,
    private readonly products: ProductsRepository,
  ) {
    this.cache = caches.create('product', CACHE_BYTES, staleAt);
  }

  /** Cache-first, and not `async`: a hit costs a map lookup. */
  lookUp(id: number, skipCache = false): Lookup<ProductDto> {
    const load = (): Promise<ProductDto> => this.products.read(id);
    if (skipCache) return { isHit: false, value: load() };
    const lookup = this.cache.get(id, load);
    return this.context.customerId ? { isHit: lookup.isHit, value: lookup.value.then(forCustomer) } : lookup;
  }

  getInCategory(id: number, category: string): Promise<ProductDto> {
    return this.products.getInCategory(id, category);
  }

  search(query: ProductSearchQuery): Promise<ProductPage> {
    if (query.maxPrice && query.minPrice?.exceeds(query.maxPrice)) {
      throw InvalidInput.of('minPrice', 'must not be above maxPrice');
    }
    return this.products.search(query);
  }

  export(query: ProductFilter): Export {
    return this.products.export(query);
  }

  listLowStock(query: LowStockQuery): Promise<ProductPage> {
    return this.products.listLowStock(query);
  }

  async stockOf(id: number, asOf?: Date): Promise<ProductStockDto> {
    const { components, quantityInStock } = await this.lookUp(id).value;
    return components.length > 0 && !asOf ? { quantityInStock, locations: [] } : this.stock.stockOf(id, asOf);
  }

  findIdsByCode(sku: string | undefined, barcodes: string[], limit: number): Promise<number[]> {
    return this.products.findIdsByCode(sku, barcodes, limit);
  }

  async entriesOf(ids: number[]): Promise<Map<number, CatalogueEntry>> {
    return new Map((await this.products.findEntriesById(ids)).map((entry) => [entry.id, entry]));
  }

  /** Refuses a part of a line that is off its product's step. All that is left of a line may always go. */
  async assertPartsOnStep<Line extends { productId: number }>(
    parts: LinePart<Line>[],
    remaining: (line: Line) => Decimal,
  ): Promise<void> {
    const partial = parts.filter(({ line, quantity }) => !quantity.equals(remaining(line)));
    const products = partial.length > 0 ? await this.entriesOf(partial.map(({ line }) => line.productId)) : undefined;
    for (const { line, quantity } of partial) {
      const product = products?.get(line.productId);
      if (product) assertOnStep(product, quantity);
    }
  }

  /** Gives each of a body's `lines` its product, or refuses with every line that names none. */
  async resolve<Line extends ProductReference>(lines: Line[]): Promise<(Line & { product: CatalogueEntry })[]> {
    return this.resolveIn(await this.findNamed(lines), lines);
  }

  async findNamed(lines: ProductReference[]): Promise<NamedProducts> {
    const ids = lines.flatMap(({ productId }) => productId ?? []);
    const skus = lines.flatMap(({ productId, sku }) => (productId === undefined ? (sku ?? []) : []));
    const [byId, bySku] = await Promise.all([
      ids.length > 0 ? this.products.findEntriesById(ids) : [],
      skus.length > 0 ? this.products.findEntriesBySku(skus) : [],
    ]);
    const found: NamedProducts = new Map(byId.map((entry) => [entry.id, entry]));
    for (const entry of bySku) found.set(entry.wanted, entry);
    return found;
  }

  /** `resolve`, among products that were read for several callers at once. */
  resolveIn<Line extends ProductReference>(
    found: NamedProducts,
    lines: Line[],
  ): (Line & { product: CatalogueEntry })[] {
    const unnamed = lines.findIndex(({ productId, sku }) => productId === undefined && sku === undefined);
    if (unnamed >= 0) throw InvalidInput.of(`lines[${unnamed}].productId`, 'or sku is required');

    const errors: FieldError[] = [];
    const resolved = lines.flatMap((line, index) => {
      const { productId, sku } = line;
      const product = found.get(productId ?? sku);
      // A batch has read for no caller in particular, so what a customer may not see is left out here.
      if (product && (product.isActive || !this.context.customerId)) return merged(line, { product });
      const field = `lines[${index}].${productId === undefined ? 'sku' : 'productId'}`;
      errors.push({ field, message: `names no product: ${productId ?? sku}` });
      return [];
    });
    if (errors[0]) {
      throw new Failure('unprocessable', 'unknown_reference', `${errors[0].field} ${errors[0].message}.`, { errors });
    }
    return resolved;
  }
}
