import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf } from '../../platform/paging/page.dto.js';
import { Quantity, UnitPrice } from '../../platform/validation/decimal-fields.js';
import { Id, Integer, List, Text } from '../../platform/validation/fields.js';

export class ReorderOptions {
  @Integer({ optional: true, min: 1, max: 730, description: 'The days of sales that give the rate. 30 by default.' })
  salesDays?: number;
  @Integer({ optional: true, max: 730, description: 'How many days of sales to buy for. 30 by default.' })
  coverDays?: number;
  @Id({ optional: true }) supplierId?: number;
  @Id({ optional: true, description: 'Counts the stock, sales, purchases and reorder level of that location alone.' })
  locationId?: number;
}

export class ReorderLineDto {
  @Id() productId!: number;
  @Text() sku!: string;
  @Text({ max: 500 }) name!: string;
  @Quantity({ description: 'What to buy.' }) quantity!: Decimal;
  @UnitPrice({ description: "The product's `cost`, else its average cost." }) unitCost!: Decimal;
  @Quantity() quantityAvailable!: Decimal;
  @Quantity() onOrder!: Decimal;
  @Quantity() reorderLevel!: Decimal;
  @Quantity() salesPerDay!: Decimal;
  @Quantity({ description: 'What orders wait for.' }) quantityBackordered!: Decimal;
}

export class ReorderDto {
  @Id({ nullable: true, description: 'Null for products without a supplier.' }) supplierId!: number | null;
  @Text({ nullable: true }) supplierName!: string | null;
  @Integer() leadTimeDays!: number;
  @Id({ optional: true, description: 'If the report was asked for one.' }) locationId?: number;
  @List(ReorderLineDto) lines!: ReorderLineDto[];
}

export class ReorderPage extends PageOf(ReorderDto) {}
