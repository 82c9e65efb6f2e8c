import { DAY_MS } from '../../platform/validation/time.js';
import { FormattedNumber } from './formatted-number.js';
import type { Cell } from './types.js';
import { simplify } from './vocabulary.js';

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt', 'pl', 'sv', 'da', 'nb', 'cs', 'tr', 'ru'];
const TIME = /[T\s,]+(\d{1,2}):(\d\d)(?::(\d\d))?(?:\.\d+)?\s*([ap]m)?\s*(?:Z|UTC|[+-]\d\d:?\d\d)?$/i;
/** The years 1954 to 2173 as a spreadsheet counts days, and 2001 to 2286 as Unix counts seconds. */
const [SERIAL_DAYS, UNIX_SECONDS] = [/^[2-9]\d{4}(?:[.,]\d+)?$/, /^\d{10}$/];

let monthsByName: Map<string, number> | undefined;

function monthNamed(word: string): number | undefined {
  monthsByName ??= new Map(
    LANGUAGES.flatMap((language) =>
      (['long', 'short'] as const).flatMap((month) => {
        const format = new Intl.DateTimeFormat(language, { day: 'numeric', month, timeZone: 'UTC' });
        return Array.from({ length: 12 }, (_, index): [string, number] => {
          const name = format.formatToParts(Date.UTC(2001, index, 15)).find(({ type }) => type === 'month')!.value;
          return [simplify(name), index + 1];
        });
      }),
    ).reverse(),
  );
  return monthsByName.get(simplify(word));
}

export const fromSerialDays = (days: number): Date => new Date(Date.UTC(1899, 11, 30) + Math.round(days * DAY_MS));

function dayOf(year: number, month: number, day: number): number[] {
  const date = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? [date.getTime()] : [];
}

function daysIn(text: string): number[] {
  const numbers = (text.match(/\d+/g) ?? []).map(Number);
  const month = (text.match(/\p{L}{3,}/gu) ?? []).map(monthNamed).findLast(Boolean);
  const [first = 0, second = 0, third = 0] = numbers;
  if (month && numbers.length === 2) return first > 31 ? dayOf(first, month, second) : dayOf(second, month, first);
  if (numbers.length !== 3 || !/^\d+\W{1,2}\d+\W{1,2}\d+\.?$|^\d+[年년]/.test(text)) return [];
  if (first > 31) return dayOf(first, second, third);
  // Only with dots is the day known to come first.
  return [...dayOf(third, second, first), ...(text.includes('.') ? [] : dayOf(third, first, second))];
}

/** The times that a cell could mean, taken as UTC. `1/2/2027` has two, and what is no date has none. */
export function timesIn(cell: Cell): number[] {
  if (cell instanceof Date) return [cell.getTime()];
  const value = cell instanceof FormattedNumber ? cell.value : cell;
  if (typeof value !== 'string' && typeof value !== 'number') return [];
  const text = `${value}`.trim().slice(0, 60);
  if (SERIAL_DAYS.test(text)) return [fromSerialDays(Number(text.replace(',', '.'))).getTime()];
  if (UNIX_SECONDS.test(text)) return [Number(text) * 1000];
  const [, hours = 0, minutes = 0, seconds = 0, half] = TIME.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const sinceMidnight = ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  return daysIn(text.replace(TIME, '')).map((day) => day + sinceMidnight);
}
