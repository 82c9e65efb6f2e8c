import { isRecord } from '../../platform/numbers/exact-json.js';
import type { RowReader } from '../parser/row-reader.js';
import type { Values } from '../parser/types.js';
import type { CustomerField } from './customer-headers.js';

export const ADDRESS_PARTS = ['line1', 'line2', 'city', 'region', 'postalCode', 'country'] as const;
const NEEDED = ['line1', 'city', 'country'] as const;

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

/** The row's address as JSON. Null clears it, and half an address leaves it alone. */
export function readAddress(reader: RowReader<CustomerField>, defaultCountry?: string): string | null | undefined {
  const { layout } = reader;
  const parts = readParts(reader);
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
