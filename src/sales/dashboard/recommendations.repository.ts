import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql, { raw } from 'sql-template-tag';
import { Repository } from 'typeorm';
import { ProductDto } from '../../catalogue/products/product.dto.js';
import { Product } from '../../catalogue/products/product.entity.js';
import { QUANTITY_AVAILABLE } from '../../inventory/stock/quantities.js';
import { Database } from '../../platform/database/database.js';
import { limitTo, listOf, prepared } from '../../platform/database/sql.js';
import { View } from '../../platform/database/view.js';
import { RequestContext } from '../../platform/request-context.js';
import { ABANDONED_STATUSES } from '../orders/order-status.js';

// Each step of the query reads a fixed number of the newest rows from an index, so the cost does not grow with history.
const OWN_ORDERS = raw('20');
const OWN_PRODUCTS = raw('10');
const ORDERS_PER_PRODUCT = raw('30');
const LINES_PER_ORDER = raw('30');
const BEST_SELLER_LINES = raw('1000');
const IS_A_SALE = raw(`status NOT IN (${listOf(ABANDONED_STATUSES)})`);

@Injectable()
export class RecommendationsRepository {
  private readonly view: View<ProductDto>;

  constructor(
    private readonly database: Database,
    private readonly context: RequestContext,
    @InjectRepository(Product) products: Repository<Product>,
  ) {
    this.view = new View(ProductDto, products.metadata);
  }

  /** What others bought with this customer's latest products, then recent best sellers. Never what they just bought. */
  find(customerId: number, limit: number): Promise<ProductDto[]> {
    const { columns } = this.context.customerId ? this.view.forCustomers : this.view;
    const statement = sql`
      WITH own AS (
        SELECT product_id, max(ordered_at) AS last_bought
        FROM (SELECT id, ordered_at FROM orders WHERE customer_id = ${customerId} AND ${IS_A_SALE}
              ORDER BY ordered_at DESC, id DESC LIMIT ${OWN_ORDERS}) recent,
          LATERAL (SELECT product_id FROM order_lines WHERE order_id = recent.id OFFSET 0) line
        GROUP BY product_id),
      baskets AS (
        SELECT DISTINCT order_id
        FROM (SELECT product_id FROM own ORDER BY last_bought DESC, product_id LIMIT ${OWN_PRODUCTS}) latest,
          LATERAL (SELECT order_id FROM order_lines WHERE product_id = latest.product_id AND order_id IS NOT NULL
                   ORDER BY order_id DESC LIMIT ${ORDERS_PER_PRODUCT}) line),
      evidence AS (
        SELECT product_id, 1 AS together, 0 AS sold FROM baskets,
          LATERAL (SELECT DISTINCT product_id FROM (
            SELECT product_id FROM order_lines WHERE order_id = baskets.order_id LIMIT ${LINES_PER_ORDER}) first) line
        WHERE (SELECT ${IS_A_SALE} FROM orders WHERE id = baskets.order_id)
        UNION ALL
        SELECT product_id, 0, quantity
        FROM (SELECT order_id, product_id, quantity FROM order_lines ORDER BY id DESC LIMIT ${BEST_SELLER_LINES}) line
        WHERE (SELECT ${IS_A_SALE} FROM orders WHERE id = line.order_id)),
      ranked AS (
        SELECT product_id, sum(together) AS together, sum(sold) AS sold FROM evidence
        WHERE product_id NOT IN (SELECT product_id FROM own)
        GROUP BY product_id ORDER BY 2 DESC, 3 DESC, 1)
      SELECT ${columns} FROM ranked,
        LATERAL (SELECT * FROM products WHERE id = ranked.product_id AND deleted_at IS NULL AND is_active
                 AND ${raw(QUANTITY_AVAILABLE)} > 0 LIMIT 1) products
      ORDER BY together DESC, sold DESC, product_id ${limitTo(limit)}`;
    return this.database.read(prepared(statement));
  }
}
