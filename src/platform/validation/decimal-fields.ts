import { Decimal, MAX_DIGITS, MAX_PLACES } from '../numbers/decimal.js';
import { field, type FieldOptions } from './field.js';
import { Rule } from './fields.js';

type Sign = 'positive' | 'not_negative' | 'not_zero' | 'any';

interface DecimalOptions extends FieldOptions {
  sign?: Sign;
}

const DECIMAL_TEXT = /^-?\d{1,40}(\.\d{1,40})?$/;
/** Just under 0.0001, as the released OpenAPI file has it. A higher bound would count as a breaking change. */
const LEAST_POSITIVE = 0.00009999999999999999;

function toDecimal(value: unknown): unknown {
  const isDecimal = typeof value === 'string' ? DECIMAL_TEXT.test(value) : Number.isFinite(value);
  return isDecimal ? Decimal.of(value as string | number) : value;
}

function findFault(value: unknown, sign: Sign, integerDigits: number): string | undefined {
  if (!(value instanceof Decimal)) return `must be a decimal number of at most ${MAX_DIGITS} significant digits`;
  if (value.isNegative() && (sign === 'positive' || sign === 'not_negative')) return 'must not be negative';
  if (value.isZero() && (sign === 'positive' || sign === 'not_zero')) return 'must not be 0';
  if (value.places > MAX_PLACES) return `must have at most ${MAX_PLACES} decimal places`;
  return value.integerDigits > integerDigits ? `must have at most ${integerDigits} digits before the point` : undefined;
}

function decimalField(options: DecimalOptions, integerDigits: number, maximum?: Decimal): PropertyDecorator {
  const { sign = 'not_negative' } = options;
  const findExcess = (value: Decimal): string | undefined =>
    maximum && value.exceeds(maximum) ? `must be a fraction from 0 to ${maximum.toString()}, such as 0.2` : undefined;
  return field({
    ...options,
    kind: 'decimal',
    convert: toDecimal,
    rules: [Rule('decimal', (value) => findFault(value, sign, integerDigits) ?? findExcess(value))],
    schema: {
      type: Number,
      ...(sign === 'not_negative' && { minimum: 0 }),
      ...(sign === 'positive' && { minimum: LEAST_POSITIVE }),
      ...(maximum && { maximum: maximum.toJSON() }),
    },
  });
}

/** Quantities and unit prices keep room for all four places, so that no sum or part of one passes 15 digits. */
const UNIT_INTEGER_DIGITS = MAX_DIGITS - MAX_PLACES;

export const Quantity = (options: DecimalOptions = {}): PropertyDecorator => decimalField(options, UNIT_INTEGER_DIGITS);

export const UnitPrice = Quantity;

/** A sum of money. Services check its places, which depend on the store's currency. */
export const Amount = (options: DecimalOptions = {}): PropertyDecorator => decimalField(options, MAX_DIGITS);

export const Fraction = (options: FieldOptions = {}): PropertyDecorator =>
  decimalField(options, MAX_DIGITS, Decimal.ONE);

/** A read-only quantity that a body may repeat. It is never refused, and is a `Decimal` if it can be read as one. */
export const EchoedQuantity = (description: string): PropertyDecorator =>
  field({ optional: true, nullable: true, description, convert: toDecimal, rules: [], schema: { type: Number } });
