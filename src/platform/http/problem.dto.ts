import { Decimal } from '../numbers/decimal.js';
import { Quantity } from '../validation/decimal-fields.js';
import { Id, Integer, List, Text } from '../validation/fields.js';

export class FieldErrorDto {
  @Text({ example: 'lines[0].quantity' }) field!: string;
  @Text({ max: 2000, example: 'must not be negative' }) message!: string;
}

export class ShortageDto {
  @Id() productId!: number;
  @Text() sku!: string;
  @Id({ optional: true, description: 'When only this location could be used.' }) locationId?: number;
  @Text({ optional: true }) lotCode?: string;
  @Quantity() requested!: Decimal;
  @Quantity() available!: Decimal;
}

/** RFC 9457 problem details. */
export class ProblemDto {
  @Text({ example: 'urn:inventrack:problem:invalid_input' }) type!: string;
  @Text({ example: 'Bad Request' }) title!: string;
  @Integer({ example: 400 }) status!: number;
  @Text({ max: 100_000, example: 'lines[0].quantity must not be negative.' }) detail!: string;
  @Text({ description: 'Stable, for programs to act on.', example: 'invalid_input' }) code!: string;
  @Text() requestId!: string;
  @List(FieldErrorDto, { optional: true }) errors?: FieldErrorDto[];
  @Id({ optional: true, description: 'With `duplicate_reference`.' }) orderId?: number;
  @List(ShortageDto, { optional: true, description: 'With `insufficient_stock`.' }) shortages?: ShortageDto[];

  @Id({ optional: true, description: 'The line that stands in the way.' }) lineId?: number;
  @Id({ optional: true, description: 'With `goods_needed`, the movement that needed them.' }) movementId?: number;
}
