import { getSchemaPath } from '@nestjs/swagger';
import { isRecord } from '../platform/numbers/exact-json.js';
import { field } from '../platform/validation/field.js';
import { Rule, Text } from '../platform/validation/fields.js';
import { InputOf } from '../platform/validation/input-of.js';
import { findTextFault } from '../platform/validation/text.js';
import { AddressDto, Email } from './contact.dto.js';

const MAX_TEXT_BLOCK = 1000;

/** `SELLER_ADDRESS` is free text, while the API's other addresses have parts. Both can be printed. */
const AddressOrText = (): PropertyDecorator =>
  field({
    nullable: true,
    description: 'An address, or its lines as text.',
    kind: 'json',
    nested: AddressDto,
    rules: [
      Rule('address', (value: unknown) => {
        if (typeof value === 'string') return findTextFault(value, MAX_TEXT_BLOCK);
        return isRecord(value) ? undefined : 'must be an address or text';
      }),
    ],
    schema: {
      type: Object,
      oneOf: [{ $ref: getSchemaPath(AddressDto) }, { type: 'string', maxLength: MAX_TEXT_BLOCK }],
    },
  });

export class SellerDto {
  @Text({ nullable: true }) name!: string | null;
  @AddressOrText() address!: AddressDto | string | null;
  @Email({ nullable: true }) email!: string | null;
  @Text({ nullable: true }) taxId!: string | null;
  @Text({ nullable: true, max: MAX_TEXT_BLOCK, description: 'How to pay, such as a bank account.' })
  paymentDetails!: string | null;
}

export class PatchSellerDto extends InputOf(SellerDto, {
  optional: ['name', 'address', 'email', 'taxId', 'paymentDetails'],
}) {}
