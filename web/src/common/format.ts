import type { Schemas } from 'inventrack/client';

export const DAY_MS = 86_400_000;

/** In the person's locale, and in the store's currency and time zone. */
export interface Formats {
  money: (amount: number) => string;
  /** Of a moment, or of a day such as 2026-01-31. */
  day: (time: string) => string;
  time: (time: string) => string;
  /** The store's day as 2026-01-31, today or some days from now. */
  isoDay: (daysAhead?: number, from?: number) => string;
}

export const formatNumber = (value: number): string => value.toLocaleString(undefined, { maximumFractionDigits: 4 });

export const formatPercent = (rate: number): string =>
  rate.toLocaleString(undefined, { style: 'percent', maximumFractionDigits: 2 });

export const countOf = (count: number, noun: string): string =>
  `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

/** The API's `partially_shipped` or `salePrice`, as a person would write it. */
export function inWords(name: string): string {
  const words = name.replace(/[_.]/g, ' ').replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return (words.charAt(0).toUpperCase() + words.slice(1)).replace(/\b(sku|api|url)\b/gi, (letters) =>
    letters.toUpperCase(),
  );
}

/** Takes off the binary noise that a sum of the API's decimals has in JavaScript. */
export const exact = (value: number): number => Number(value.toFixed(4));

export const sumOf = (values: number[]): number => exact(values.reduce((sum, value) => sum + value, 0));

const countries = new Intl.DisplayNames(undefined, { type: 'region' });

export const countryName = (code: string): string => countries.of(code) ?? code;

export function formatAddress(address: Schemas['AddressDto'] | string | null | undefined): string | undefined {
  if (!address || typeof address === 'string') return address ?? undefined;
  const { line1, line2, postalCode, city, region, country } = address;
  return [line1, line2, [postalCode, city, region].filter(Boolean).join(' '), countryName(country)]
    .filter(Boolean)
    .join('\n');
}

export function formatsOf({ currency, timeZone }: Schemas['StoreDto']): Formats {
  const money = new Intl.NumberFormat(undefined, { style: 'currency', currency, maximumFractionDigits: 4 });
  return {
    money: (amount) => money.format(amount),
    day: (time) =>
      new Date(time).toLocaleDateString(undefined, {
        dateStyle: 'medium',
        timeZone: time.includes('T') ? timeZone : 'UTC',
      }),
    time: (time) => new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short', timeZone }),
    isoDay: (daysAhead = 0, from = Date.now()) =>
      new Date(from + daysAhead * DAY_MS).toLocaleDateString('sv', { timeZone }),
  };
}
