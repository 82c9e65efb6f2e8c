import type { AddressDto } from '../../store/contact.dto.js';

export interface TableColumn {
  title: string;
  /** In points. The one column without a width takes the rest. */
  width?: number;
  /** Text is wrapped, and figures are aligned to the right. */
  isText?: boolean;
}

export interface Table {
  columns: TableColumn[];
  /** A cell may have a second text, which stands below it in grey. */
  rows: (string | [string, string])[][];
}

/** What a PDF says. pdf-layout.ts decides where. */
export interface Printout {
  title: string;
  /** Without the extension. */
  fileName: string;
  /** With a fixed date, the same printout gives the same bytes, and so the same ETag. */
  createdAt: Date;
  seller: Party;
  /** Up to two, side by side, each under its heading. */
  parties: [string, Party][];
  facts: [string, string | null][];
  table: Table;
  taxTable?: Table;
  totals: { label: string; value: string; isBold?: boolean }[];
  notes: [string, string | null][];
}

export interface Party {
  name?: string | null;
  address: AddressDto | string | null;
  email?: string | null;
  taxId?: string | null;
}

const countryNames = new Intl.DisplayNames('en', { type: 'region' });

function addressLines(address: Party['address']): (string | null | undefined)[] {
  if (address === null || typeof address === 'string') return address?.split('\n') ?? [];
  const town = [address.postalCode, address.city, address.region].filter(Boolean).join(' ');
  return [address.line1, address.line2, town, countryNames.of(address.country)];
}

/** The lines that are printed under a party's name. */
export function linesOf({ address, email, taxId }: Party): string[] {
  return [...addressLines(address), email, taxId && `Tax ID: ${taxId}`].flatMap((line) => line || []);
}
