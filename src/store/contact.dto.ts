import { IsEmail, IsISO31661Alpha2, IsUppercase } from 'class-validator';
import type { FieldOptions } from '../platform/validation/field.js';
import { Text } from '../platform/validation/fields.js';

const NOT_A_COUNTRY = { message: 'must be an ISO 3166 two-letter country code such as DE' };

export const Country = (options: FieldOptions = {}): PropertyDecorator =>
  Text({ ...options, rules: [IsISO31661Alpha2(NOT_A_COUNTRY), IsUppercase(NOT_A_COUNTRY)] });

export const Email = (options: FieldOptions = {}): PropertyDecorator =>
  Text({ ...options, max: 254, rules: [IsEmail({ require_tld: false }, { message: 'must be an email address' })] });

export class AddressDto {
  @Text({ filled: true, example: '12 Harbour Road' }) line1!: string;
  @Text({ optional: true, nullable: true }) line2?: string | null;
  @Text({ filled: true, example: 'Bristol' }) city!: string;
  @Text({ optional: true, nullable: true }) region?: string | null;
  @Text({ max: 32, optional: true, nullable: true, example: 'BS1 4QA' }) postalCode?: string | null;
  @Country({ example: 'GB' }) country!: string;
}

/** A part that is left out, null or empty is the same. */
export function isSameAddress(a: AddressDto | null, b: AddressDto | null): boolean {
  const parts = Object.keys({ ...a, ...b }) as (keyof AddressDto)[];
  return parts.every((part) => (a?.[part] ?? '') === (b?.[part] ?? ''));
}
