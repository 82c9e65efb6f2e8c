import { isRecord } from '../../platform/numbers/exact-json.js';
import type { Layout } from '../parser/layout.js';
import type { RowReader } from '../parser/row-reader.js';
import type { Values } from '../parser/types.js';
import type { CustomerField } from './customer-headers.js';

const ADDRESS_PARTS = ['line1', 'line2', 'city', 'region', 'postalCode', 'country'] as const;
const NEEDED = ['line1', 'city', 'country'] as const;
const HOUSE_NUMBER =
  /(?:house|street|building)(?:number|no|nr)$|^(?:hausn(?:umme)?r|huisn(?:umme)?r|numero(?:de)?(?:rue|voie)|(?:numero|n)?civico)$/;
const BARE_NUMBER = /^(?:no?|nr|num|number|nummer|numero)$/;

type Parts = Values<(typeof ADDRESS_PARTS)[number]>;

function asObject(cell: unknown): Record<string, unknown> | undefined {
  try {
    const value: unknown = typeof cell === 'string' && cell.startsWith('{') ? JSON.parse(cell) : cell;
    return isRecord(value) && Object.getPrototypeOf(value) === Object.prototype ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Our own export has the whole address in one cell, as JSON. */
function readParts(reader: RowReader<CustomerField>): Parts {
  const { fields } = reader.layout;
  const whole = asObject(reader.row.cells[fields.get('line1') ?? -1]);
  const read = (part: CustomerField): string | null | undefined => {
    if (whole) return whole[part] == null ? undefined : reader.convert(part, whole[part], fields.get('line1'));
    return fields.has(part) ? reader.read(part, fields.get(part)!) : undefined;
  };
  return Object.fromEntries(ADDRESS_PARTS.map((part) => [part, read(part) ?? undefined]));
}

/** The column of house numbers, or -1. A bare `No.` is one only after the street, as it may also number the customers. */
export function findHouseNumber(layout: Layout<CustomerField>): number {
  const street = layout.fields.get('line1');
  if (street === undefined) return -1;
  const found = layout.findUnused(
    (name, _header, index) => HOUSE_NUMBER.test(name) || (index === street + 1 && BARE_NUMBER.test(name)),
  );
  // A file with two addresses has a number beside each street.
  return found.sort((a, b) => Math.abs(a - street) - Math.abs(b - street))[0] ?? -1;
}

/** Countries differ in which comes first, and the order of the columns tells. */
function withHouseNumber(reader: RowReader<CustomerField>, street: string, column: number): string | undefined {
  const number = reader.text(column) && reader.read('line1', column);
  if (!number || street.split(/[ ,]+/).includes(number)) return street;
  const index = reader.layout.fields.get('line1')!;
  return reader.convert('line1', column < index ? `${number} ${street}` : `${street} ${number}`, index);
}

/** The row's address as JSON. Null clears it, and half an address leaves it alone. */
export function readAddress(
  reader: RowReader<CustomerField>,
  houseNumber: number,
  defaultCountry?: string,
): string | null | undefined {
  const { layout } = reader;
  const parts = readParts(reader);
  parts.line1 &&= withHouseNumber(reader, parts.line1, houseNumber);
  if (reader.hasFailed) return undefined;
  // Many systems fill in a country for everybody.
  if (ADDRESS_PARTS.every((part) => !parts[part] || part === 'country')) return layout.has('line1') ? null : undefined;
  parts.country ??= defaultCountry;
  const missing = NEEDED.find((part) => !parts[part]);
  if (!missing) return JSON.stringify(parts);

  const advice =
    missing === 'country' ? 'Give one for all with country=<code>.' : `Name its column with map.${missing}=<column>.`;
  if (layout.has(missing))
    reader.warnAt(
      layout.fields.get(missing),
      `The address has no ${missing}, and was left out.${missing === 'country' ? ` ${advice}` : ''}`,
    );
  else reader.warnOnce(`Addresses were left out, as they have no ${missing}. ${advice}`, -1);
  return undefined;
}
