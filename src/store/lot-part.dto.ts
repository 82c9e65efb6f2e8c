import { Decimal } from '../platform/numbers/decimal.js';
import { Quantity } from '../platform/validation/decimal-fields.js';
import type { FieldOptions } from '../platform/validation/field.js';
import { Day, Id, List, Text } from '../platform/validation/fields.js';
import { MAX_LOT_CODE } from './limits.js';

const MAX_LOTS = 1000;

export const LotCode = (options: FieldOptions = {}): PropertyDecorator =>
  Text({ filled: true, max: MAX_LOT_CODE, example: 'L2701', ...options });

/** How much of a quantity is of one lot. */
export class LotPartDto {
  @LotCode({ description: 'Or a serial number. Case counts.' }) code!: string;
  @Quantity({ sign: 'any', description: 'Its sign is ignored.' }) quantity!: Decimal;
  @Day({ optional: true, nullable: true, description: 'The last day on which it can be sold.' }) expiresOn?:
    string | null;
  @Id({ optional: true, description: 'On the line of a kit that has several components with lots: which one.' })
  productId?: number;
}

export const Lots = (
  description = 'For a product with lots or serial numbers. They add up to the quantity.',
): PropertyDecorator => List(LotPartDto, { optional: true, max: MAX_LOTS, description });
