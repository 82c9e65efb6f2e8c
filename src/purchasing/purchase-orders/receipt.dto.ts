import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf } from '../../platform/paging/page.dto.js';
import { Amount, UnitPrice } from '../../platform/validation/decimal-fields.js';
import { Flag, Id, List, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { LinePartWithLotsDto, MAX_LINES } from '../../store/line-parts.js';
import { VoidableDto } from '../../store/void.dto.js';

export class ReceiptLineDto extends LinePartWithLotsDto {
  @UnitPrice({ optional: true, description: "Before `extraCost`. The line's, by default." }) unitCost?: Decimal;
}

export class ReceiptDto extends VoidableDto {
  @Id() id!: number;
  @Id() purchaseOrderId!: number;
  @List(ReceiptLineDto, { min: 1, max: MAX_LINES }) lines!: ReceiptLineDto[];
  @Time() createdAt!: Date;
  @Amount({ description: "Freight or duty, which is spread by value into the goods' cost." }) extraCost!: Decimal;
}

export class ReceiptPage extends PageOf(ReceiptDto) {}

export class CreateReceiptDto extends InputOf(ReceiptDto, { optional: ['lines', 'extraCost'] }) {
  @Flag({ optional: true, description: 'Takes more than was ordered.' }) allowExcess?: boolean;
}
