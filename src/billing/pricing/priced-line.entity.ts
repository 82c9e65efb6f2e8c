import { AmountColumn, DecimalColumn, IdColumn, TextColumn } from '../../platform/database/columns.js';
import type { Decimal } from '../../platform/numbers/decimal.js';

/** The columns that the lines of orders, invoices and credit notes share. */
export abstract class PricedLine {
  @IdColumn() id!: number;
  @TextColumn() sku!: string;
  @TextColumn() name!: string;
  @DecimalColumn() quantity!: Decimal;
  @DecimalColumn() unitPrice!: Decimal;
  @DecimalColumn() discount!: Decimal;
  @DecimalColumn() taxRate!: Decimal;
  @AmountColumn() net!: Decimal;
  @AmountColumn() tax!: Decimal;
}
