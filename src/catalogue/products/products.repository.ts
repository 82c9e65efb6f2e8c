import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql, { raw, type Sql } from 'sql-template-tag';
import { IsNull, Not, Repository } from 'typeorm';
import { AVAILABLE_AT_LEVEL, QUANTITY_AVAILABLE, QUANTITY_IN_STOCK } from '../../inventory/stock/quantities.js';
import { withDecimalComponents } from '../../inventory/stock/stock-change.js';
import type { ComponentDto } from '../../inventory/stock/stock.dto.js';
import type { Tracking } from '../../inventory/stock/tracking.js';
import { Containing, EqualIgnoringCase, InRange } from '../../platform/database/find-operators.js';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import { arrayOf, prepared } from '../../platform/database/sql.js';
import type { Export } from '../../platform/export/export.dto.js';
import { Conflict, NotFound, UnknownReference } from '../../platform/failures.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import type { LowStockQuery, ProductSearchQuery } from './product-query.dto.js';
import { ProductDto, type ProductPage } from './product.dto.js';
import { Product } from './product.entity.js';

/** What a document's line needs to know of its product. */
export interface CatalogueEntry {
  id: number;
  sku: string;
  name: string;
  isActive: boolean;
  /** `salePrice`, else `price`. */
  currentPrice: Decimal;
  taxRate: Decimal;
  weightGrams: number | null;
  tracking: Tracking;
  quantityStep: Decimal | null;
  /** Null unless it is a kit. */
  components: ComponentDto[] | null;
}

const CATALOGUE_COLUMNS =
  raw(`id, sku, name, is_active AS "isActive", coalesce(sale_price, price) AS "currentPrice", tax_rate AS "taxRate",
  weight_grams AS "weightGrams", tracking, quantity_step AS "quantityStep", CASE WHEN is_kit THEN components_of(id) END AS components`);

function whereOf(query: ProductSearchQuery): Where<Product> {
  const { barcode, group, isActive, isOnSale } = query;
  return {
    category: EqualIgnoringCase(query.category),
    sku: EqualIgnoringCase(query.sku),
    barcode,
    group,
    isActive,
    salePrice: isOnSale === undefined ? undefined : isOnSale ? Not(IsNull()) : IsNull(),
    updatedAt: InRange(query.updatedSince),
    price: InRange(query.minPrice, query.maxPrice),
    searchText: Containing(query.name, { isFolded: true }),
  };
}

@Injectable()
export class ProductsRepository extends RecordRepository<Product, ProductDto> {
  protected override readonly sorts = {
    name: 'fold_text(name)',
    sku: 'lower(sku)',
    category: `fold_text(coalesce(category, ''))`,
    price: 'price',
    quantityInStock: QUANTITY_IN_STOCK,
    quantityAvailable: QUANTITY_AVAILABLE,
    createdAt: 'created_at',
    updatedAt: 'updated_at',
  };
  protected override readonly constraints = {
    products_sku_key: () => new Conflict('sku_taken', 'Another product has this SKU. Case does not count.'),
    products_supplier_id_fkey: () => new UnknownReference('supplierId', 'supplier'),
  };

  constructor(@InjectRepository(Product) repository: Repository<Product>) {
    super(repository, ProductDto, 'product');
  }

  search(query: ProductSearchQuery): Promise<ProductPage> {
    return this.page(query, whereOf(query));
  }

  listLowStock(query: LowStockQuery): Promise<ProductPage> {
    if (!query.locationId) return this.page(query, { isLowStock: true }, whereOf(query));
    const isLowThere = sql`EXISTS (
      SELECT FROM stock_levels WHERE product_id = products.id AND location_id = ${query.locationId}
        AND ${raw(AVAILABLE_AT_LEVEL)} <= coalesce(stock_levels.reorder_level, products.reorder_level))`;
    return this.page(query, { trackInventory: true, isKit: false }, 'is_active', whereOf(query), isLowThere);
  }

  export(query: ProductSearchQuery): Export {
    return this.exportWhere(whereOf(query));
  }

  getInCategory(id: number, category: string): Promise<ProductDto> {
    return this.get(id, { category: EqualIgnoringCase(category) });
  }

  /** `get` as a prepared statement, which is over twice as fast. It is the API's most frequent read. */
  async read(id: number): Promise<ProductDto> {
    const [product] = await this.database.read<ProductDto>(
      prepared(sql`SELECT ${this.view.columns} FROM products WHERE id = ${id} AND ${this.visibleToCaller}`),
    );
    if (!product) throw new NotFound('product', id);
    return withDecimalComponents(product);
  }

  async findEntriesById(ids: number[]): Promise<CatalogueEntry[]> {
    const entries = await this.database.read<CatalogueEntry>(
      prepared(
        sql`SELECT ${CATALOGUE_COLUMNS} FROM products WHERE id = ANY(${arrayOf(ids, 'bigint')}) AND ${this.visibleToCaller}`,
      ),
    );
    return entries.map(withDecimalComponents);
  }

  /** Each comes with the spelling that found it, since only PostgreSQL's idea of case counts. */
  async findEntriesBySku(skus: string[]): Promise<(CatalogueEntry & { wanted: string })[]> {
    const entries = await this.database.read<CatalogueEntry & { wanted: string }>(
      prepared(sql`SELECT wanted, ${CATALOGUE_COLUMNS} FROM unnest(${arrayOf(skus, 'text')}) wanted
        JOIN products ON lower(sku) = lower(wanted) AND ${this.visibleToCaller}`),
    );
    return entries.map(withDecimalComponents);
  }

  /** Those with this SKU, or with one of these barcodes. */
  async findIdsByCode(sku: string | undefined, barcodes: string[], limit: number): Promise<number[]> {
    const rows = await this.database.read<{ id: number }>(sql`
      SELECT id FROM products WHERE (lower(sku) = lower(${sku ?? null}) OR barcode = ANY(${barcodes})) AND ${this.visibleToCaller}
      ORDER BY id LIMIT ${limit}`);
    return rows.map(({ id }) => id);
  }

  async isOnOpenPurchaseOrder(id: number): Promise<boolean> {
    return (
      (await this.database.read(sql`SELECT FROM open_purchase_order_lines WHERE product_id = ${id} LIMIT 1`)).length > 0
    );
  }

  async isOnOpenOrder(id: number): Promise<boolean> {
    return (await this.database.read(sql`SELECT FROM open_order_lines WHERE product_id = ${id} LIMIT 1`)).length > 0;
  }

  protected override visibleToCustomer(): Where<Product> {
    return { isActive: true };
  }

  /** For written SQL, what TypeORM and `visibleToCustomer` add to other reads. */
  private get visibleToCaller(): Sql {
    return this.context.customerId ? sql`deleted_at IS NULL AND is_active` : sql`deleted_at IS NULL`;
  }
}
