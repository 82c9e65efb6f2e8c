import { ViewColumn, ViewEntity } from 'typeorm';
import { listOf } from '../../platform/database/sql.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { OPEN_STATUSES } from './purchase-order-status.js';

/** The lines of open purchase orders, for the SQL of areas that know nothing of their statuses. */
@ViewEntity('open_purchase_order_lines', {
  expression: `SELECT product_id, location_id, greatest(quantity - quantity_received, 0) AS outstanding FROM purchase_order_lines JOIN purchase_orders ON purchase_orders.id = purchase_order_id WHERE status IN (${listOf(OPEN_STATUSES)})`,
})
export class OpenPurchaseOrderLine {
  @ViewColumn() productId!: number;
  @ViewColumn() locationId!: number;
  @ViewColumn() outstanding!: Decimal;
}
