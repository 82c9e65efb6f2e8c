import { Injectable } from '@nestjs/common';
import sql, { raw, type Sql } from 'sql-template-tag';
import {
  arrayOf,
  type Condition,
  containsFolded,
  filter,
  filterIgnoringCase,
  prepared,
} from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import type { Export } from '../platform/export/export.dto.js';
import { Conflict, UnknownReference } from '../platform/failures.js';
import type { Decimal } from '../platform/numbers/decimal.js';
import type { ProductQuery, ProductSearchQuery } from './product-query.dto.js';
import type { ProductDto, ProductPage } from './product.dto.js';
import { Product } from './product.entity.js';
import { productView } from './product.view.js';

/** What a document's line needs to know of its product. */
export interface CatalogueEntry {
  id: number;
  sku: string;
  name: string;
  /** `salePrice`, else `price`. */
  currentPrice: Decimal;
  taxRate: Decimal;
  weightGrams: number | null;
}

const CATALOGUE_COLUMNS = raw(`id, sku, name, coalesce(sale_price, price) AS "currentPrice", tax_rate AS "taxRate",
  weight_grams AS "weightGrams"`);

function conditionsOf(query: ProductSearchQuery): Condition[] {
  return [
    filterIgnoringCase('category', query.category),
    filterIgnoringCase('sku', query.sku),
    filter('barcode', '=', query.barcode),
    filter('"group"', '=', query.group),
    filter('is_active', '=', query.isActive),
    filter('(sale_price IS NOT NULL)', '=', query.isOnSale),
    filter('updated_at', '>=', query.updatedSince),
    filter('price', '>=', query.minPrice),
    filter('price', '<=', query.maxPrice),
    containsFolded(sql`search_text`, query.name),
  ];
}

@Injectable()
export class ProductsRepository extends TableRepository<Product, ProductDto> {
  protected readonly noun = 'product';
  protected readonly entity = Product;
  protected readonly view = productView;
  protected override readonly visible = sql`deleted_at IS NULL`;
  protected override readonly visibleToCustomer = (): Sql => sql`is_active`;
  protected override readonly sorts = {
    name: 'lower(name)',
    sku: 'lower(sku)',
    category: `lower(coalesce(category, ''))`,
    price: 'price',
    quantityInStock: 'quantity_in_stock',
    quantityAvailable: '(quantity_in_stock - quantity_reserved)',
    createdAt: 'created_at',
    updatedAt: 'updated_at',
  };
  protected override readonly constraints = {
    products_sku_key: () => new Conflict('sku_taken', 'Another product has this SKU. Case does not count.'),
    products_supplier_id_fkey: () => new UnknownReference('supplierId', 'supplier'),
  };

  search(query: ProductSearchQuery): Promise<ProductPage> {
    return this.page(query, ...conditionsOf(query));
  }

  listLowStock(query: ProductQuery): Promise<ProductPage> {
    return this.page(query, sql`is_low_stock`, ...conditionsOf(query));
  }

  export(query: ProductSearchQuery): Export {
    return this.exportWhere(conditionsOf(query));
  }

  getInCategory(id: number, category: string): Promise<ProductDto> {
    return this.get(id, filterIgnoringCase('category', category));
  }

  findEntriesById(ids: number[]): Promise<CatalogueEntry[]> {
    return this.database.read(
      prepared(
        sql`SELECT ${CATALOGUE_COLUMNS} FROM products WHERE id = ANY(${arrayOf(ids, 'bigint')}) AND ${this.visibleToCaller}`,
      ),
    );
  }

  /** Each comes with the spelling that found it, since only PostgreSQL's idea of case counts. */
  findEntriesBySku(skus: string[]): Promise<(CatalogueEntry & { wanted: string })[]> {
    return this.database.read(
      prepared(sql`SELECT wanted, ${CATALOGUE_COLUMNS} FROM unnest(${arrayOf(skus, 'text')}) wanted
        JOIN products ON lower(sku) = lower(wanted) AND ${this.visibleToCaller}`),
    );
  }

  async isBeingBought(id: number): Promise<boolean> {
    const lines = await this.database.read(sql`
      SELECT FROM purchase_order_lines JOIN purchase_orders ON purchase_orders.id = purchase_order_id
      WHERE product_id = ${id} AND status IN ('open', 'partially_received') LIMIT 1`);
    return lines.length > 0;
  }

  async isOnOpenOrder(id: number): Promise<boolean> {
    const lines = await this.database.read(sql`
      SELECT FROM order_lines JOIN orders ON orders.id = order_id
      WHERE product_id = ${id} AND status IN ('held', 'confirmed', 'partially_shipped') LIMIT 1`);
    return lines.length > 0;
  }
}
