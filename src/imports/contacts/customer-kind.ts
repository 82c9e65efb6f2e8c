import { MAX_TEXT } from '../../platform/validation/text.js';
import { MAX_PAYMENT_TERM_DAYS } from '../../store/limits.js';
import {
  CellFault,
  type CellReader,
  type CellRule,
  code,
  isMangled,
  LOST_DIGITS,
  optionalText,
  text,
} from '../parser/cells.js';
import type { Layout } from '../parser/layout.js';
import type { RecordKind } from '../parser/record-kind.js';
import type { RowReader } from '../parser/row-reader.js';
import type { ParseOptions, Values } from '../parser/types.js';
import { EMAIL } from './contact-cells.js';
import { ContactReader } from './contact-reader.js';
import { country } from './countries.js';
import { findHouseNumber, readAddress } from './customer-address.js';
import { CUSTOMER_VOCABULARY, type CustomerField } from './customer-headers.js';
import { NO_PHONE, NO_REFERENCE, NO_STREET } from './suspicions.js';

const MAX_PHONE = 50;
const MAX_POSTAL_CODE = 32;
const NAME_PART: CellRule = { read: text(MAX_TEXT) };

const PHONE: CellRule = {
  ...optionalText(MAX_PHONE),
  isCode: true,
  read(cell, context) {
    if (isMangled(cell, context)) return void context.warn(LOST_DIGITS);
    return text(MAX_PHONE)(cell, context);
  },
};

const termDays: CellReader = (cell, context) => {
  const days = Number(context.number(cell).value);
  if (Number.isInteger(days) && days >= 0 && days <= MAX_PAYMENT_TERM_DAYS) return `${days}`;
  throw new CellFault(`must be a whole number of days from 0 to ${MAX_PAYMENT_TERM_DAYS}`);
};

/** The columns that add to a field's own. */
interface FurtherColumns {
  phones: number[];
  houseNumber: number;
}

function findFurtherColumns(layout: Layout<CustomerField>): FurtherColumns {
  const phones = layout.candidates.filter(({ field, index }) => field === 'phone' && !layout.isUsed(index));
  return { phones: phones.map(({ index }) => layout.use(index)), houseNumber: layout.use(findHouseNumber(layout)) };
}

function readCustomer(reader: RowReader<CustomerField>, further: FurtherColumns, options: ParseOptions): Values {
  const { fields } = reader.layout;
  const read = (field: CustomerField): string | null | undefined =>
    fields.has(field) ? reader.read(field, fields.get(field)!) : undefined;
  const values = { name: read('name'), reference: read('reference'), email: read('email'), phone: read('phone') };
  for (const index of further.phones)
    if (!values.phone && reader.text(index)) values.phone = reader.read('phone', index);
  const person = [read('firstName'), read('lastName')].filter(Boolean).join(' ');
  if (person) values.name ??= reader.convert('name', person, fields.get('lastName'));
  const address = readAddress(reader, further.houseNumber, options.country);
  if (!reader.hasFailed && !values.name && !values.reference && !values.email) {
    reader.fail('The row has no name, reference or email.', null);
  }
  const billing = {
    taxId: read('taxId'),
    paymentTermDays: read('paymentTermDays'),
    taxExemptReason: read('taxExemptReason'),
  };
  return { ...values, address, ...billing };
}

export const CUSTOMER_KIND: RecordKind<CustomerField> = {
  cells: {
    name: { read: text(MAX_TEXT, true) },
    firstName: NAME_PART,
    lastName: NAME_PART,
    reference: { ...optionalText(MAX_TEXT), read: code(MAX_TEXT, false), isCode: true },
    email: EMAIL,
    phone: PHONE,
    line1: { read: text(MAX_TEXT, true) },
    line2: optionalText(MAX_TEXT),
    city: { read: text(MAX_TEXT, true) },
    region: optionalText(MAX_TEXT),
    postalCode: { ...optionalText(MAX_POSTAL_CODE), isCode: true },
    country: { read: country, allowsDash: true },
    taxId: { ...optionalText(MAX_TEXT), isCode: true },
    paymentTermDays: { read: termDays, whenEmpty: null, isNumber: true, allowsDash: true },
    // An empty reason must not make a customer exempt.
    taxExemptReason: { read: text(MAX_TEXT, true), whenEmpty: null },
  },
  vocabulary: CUSTOMER_VOCABULARY,
  staged: {
    name: 'text',
    reference: 'text',
    email: 'text',
    phone: 'text',
    address: 'json',
    taxId: 'text',
    paymentTermDays: 'integer',
    taxExemptReason: 'text',
    id: 'bigint',
  },
  identity: ['name', 'firstName', 'lastName', 'reference', 'email'],

  /** Rows need a name, or else a way to find their customer and something to change. */
  findMissingField(layout) {
    const hasName = layout.has('name') || layout.has('firstName') || layout.has('lastName');
    return hasName || ((layout.has('reference') || layout.has('email')) && layout.fields.size > 1) ? undefined : 'name';
  },

  substitute(layout) {
    // Beside a first name, a plain "Name" is the surname.
    const isSurname =
      layout.has('firstName') && !layout.has('lastName') && layout.headerOf('name')?.toLowerCase() === 'name';
    if (isSurname && !layout.isMappedByHand('name')) layout.assign('lastName', layout.fields.get('name')!);
  },

  createReader(reader, options) {
    const further = findFurtherColumns(reader.layout);
    return new ContactReader(reader, () => readCustomer(reader, further, options), [NO_REFERENCE, NO_PHONE, NO_STREET]);
  },
};
