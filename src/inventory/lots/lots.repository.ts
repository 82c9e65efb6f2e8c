import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { LessThan, Repository } from 'typeorm';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import { limitTo, prepared } from '../../platform/database/sql.js';
import { timeAsJson } from '../../platform/database/view.js';
import type { Export } from '../../platform/export/export.dto.js';
import type { JsonList } from '../../platform/paging/json-list.js';
import { readList } from '../../platform/paging/read-page.js';
import { STORE_TODAY } from '../stock/quantities.js';
import {
  LotDto,
  type LotFilter,
  type LotPage,
  type LotQuery,
  type LotReceiptDto,
  type LotShipmentDto,
} from './lot.dto.js';
import { Lot } from './lot.entity.js';
import { SCRAPPED_LOTS } from '../stock/scrapped-lots.sql.js';
import sql, { raw, type Sql } from 'sql-template-tag';

function whereOf({ productId, code, expiresBefore, isBlocked, inStock }: LotFilter): [Where<Lot>, string | undefined] {
  const where = {
    productId,
    code,
    isBlocked,
    expiresOn: expiresBefore === undefined ? undefined : LessThan(expiresBefore),
  };
  return [where, inStock === undefined ? undefined : `on_hand ${inStock ? '>' : '='} 0`];
}

/** The lot's movements that have not been undone. */
const movementsOf = ({ productId, code }: LotDto): Sql => sql`
  SELECT * FROM stock_movements WHERE product_id = ${productId} AND lot_code = ${code} AND NOT EXISTS (
    SELECT FROM stock_movements later WHERE later.corrects_id = stock_movements.id AND later.kind = 'reversal')`;

const apiTime = (time: string): Sql => raw(timeAsJson(time));

@Injectable()
export class LotsRepository extends RecordRepository<Lot, LotDto> {
  protected override readonly sorts = { code: 'code', expiresOn: `coalesce(expires_on, 'infinity')` };

  constructor(@InjectRepository(Lot) repository: Repository<Lot>) {
    super(repository, LotDto, 'lot');
  }

  list(query: LotQuery): Promise<LotPage> {
    return this.page(query, ...whereOf(query));
  }

  export(filter: LotFilter): Export {
    return this.exportWhere(...whereOf(filter));
  }

  async findByCode(productId: number, code: string): Promise<LotDto | undefined> {
    const lot = await this.select({ productId, code }).getOne();
    return lot ? this.view.toDto(lot) : undefined;
  }

  /** The serial numbers with this code, of products that still exist. */
  async findSerials(code: string, limit: number): Promise<LotDto[]> {
    const isSerial = `EXISTS (SELECT FROM products WHERE products.id = product_id AND tracking = 'serial' AND deleted_at IS NULL)`;
    return (await this.select({ code }, isSerial).limit(limit).getMany()).map((lot) => this.view.toDto(lot));
  }

  /** Products with a lot whose announced state is not that of today. A new time zone can turn the day back. */
  async findProductsToRefresh(limit: number): Promise<number[]> {
    const rows = await this.database.read<{ id: number }>(
      prepared(sql`
        SELECT product_id AS id FROM lots WHERE on_hand > 0 AND NOT is_expired AND expires_on < ${raw(STORE_TODAY)}
        UNION SELECT product_id FROM lots WHERE on_hand > 0 AND is_expired AND expires_on >= ${raw(STORE_TODAY)}
        ${limitTo(limit)}`),
    );
    return rows.map(({ id }) => id);
  }

  /** The switch to lots is a transfer without a cause. */
  listReceipts(lot: LotDto): Promise<JsonList<LotReceiptDto>> {
    return readList(
      this.database,
      sql`
      SELECT row_to_json(entry)::text AS json FROM (
        SELECT moved.id AS "movementId", kind, purchase_orders.id AS "purchaseOrderId",
          CASE WHEN kind = 'receipt' THEN document_id END AS "receiptId", supplier_id AS "supplierId",
          suppliers.name AS "supplierName", trim_scale(quantity) AS quantity, ${apiTime('moved.created_at')} AS "createdAt"
        FROM (${movementsOf(lot)}) moved
        LEFT JOIN purchase_orders ON kind = 'receipt' AND purchase_orders.id = cause_id
        LEFT JOIN suppliers ON suppliers.id = supplier_id
        WHERE quantity > 0 AND kind NOT IN ('return', 'reversal') AND cause_type IS DISTINCT FROM 'transfer'
        ORDER BY moved.id) entry`,
    );
  }

  /** An order's returns count against its last shipments first. */
  listShipments(lot: LotDto): Promise<JsonList<LotShipmentDto>> {
    return readList(
      this.database,
      sql`
      WITH moved AS (${movementsOf(lot)}),
      shipped AS (
        SELECT document_id, cause_id, -sum(quantity) AS quantity, min(created_at) AS shipped_at,
          sum(-sum(quantity)) OVER (PARTITION BY cause_id ORDER BY document_id DESC) AS from_last
        FROM moved WHERE kind = 'shipment' GROUP BY 1, 2),
      returned AS (
        SELECT cause_id, sum(quantity) AS back FROM (
          SELECT cause_id, quantity FROM moved WHERE kind = 'return'
          UNION ALL SELECT order_id, quantity FROM (${SCRAPPED_LOTS}) scrapped
          WHERE order_id IN (SELECT cause_id FROM shipped) AND product_id = ${lot.productId} AND code = ${lot.code}) goods
        GROUP BY 1)
      SELECT row_to_json(entry)::text AS json FROM (
        SELECT document_id AS "shipmentId", cause_id AS "orderId", customer_id AS "customerId", customers.name AS "customerName",
          trim_scale(quantity) AS quantity,
          trim_scale(least(quantity, greatest(coalesce(back, 0) - from_last + quantity, 0))) AS "quantityReturned",
          ${apiTime('shipped_at')} AS "createdAt"
        FROM shipped LEFT JOIN returned USING (cause_id) JOIN orders ON orders.id = cause_id
        LEFT JOIN customers ON customers.id = customer_id ORDER BY document_id) entry`,
    );
  }
}
