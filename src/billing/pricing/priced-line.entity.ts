import { VirtualColumn } from 'typeorm';
import { AmountColumn, DecimalColumn, IdColumn, TextColumn } from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';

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
  @AmountColumn({ default: 0 }) discountAmount!: Decimal;
}

/**
 * `taxesOf` in SQL, for lists and exports. A single read joins the lines, and would run it once for each of them, so
 * there the entity works it out after loading.
 */
export const TaxesColumn = (linesTable: string, parentColumn: string): PropertyDecorator =>
  VirtualColumn('json', {
    select: false,
    query: (row) => `array_to_json(ARRAY(SELECT entry FROM (
      SELECT trim_scale(tax_rate) AS rate, trim_scale(sum(net)) AS net, trim_scale(sum(tax)) AS tax FROM (
        SELECT tax_rate, net, tax FROM ${linesTable} WHERE ${parentColumn} = ${row}.id
        UNION ALL SELECT ${row}.shipping_tax_rate, ${row}.shipping_amount, ${row}.shipping_tax
        WHERE ${row}.shipping_amount + ${row}.shipping_tax > 0) parts
      GROUP BY tax_rate ORDER BY tax_rate) entry))`,
  });
