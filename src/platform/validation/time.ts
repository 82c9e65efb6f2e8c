export const DAY_MS = 24 * 3_600_000;

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d{1,9})?)?(Z|[-+ ]\d\d:?\d\d)?)?$/i;

/** A date or time that was sent without an offset. Until a `TimeZone` has placed it, its value is that of UTC. */
export class LocalTime extends Date {
  constructor(
    time: Date,
    /** Set if only a date was sent. */
    readonly day?: string,
  ) {
    super(time);
  }
}

/** The application provides it, from the store's settings. */
export abstract class TimeZone {
  /** The moment at which the zone's clocks show what UTC's show at `time`. */
  abstract place(time: Date): Promise<Date>;
}

const isStorable = (time: Date): boolean => time.getUTCFullYear() >= 1 && time.getUTCFullYear() <= 9999;

/** Reads an ISO 8601 date or time. */
export function parseTime(text: string, endOfDay = false): Date | undefined {
  const [, day, minute, second = '', offset] = ISO_TIME.exec(text) ?? [];
  if (!day) return undefined;
  // JavaScript would roll 30 February over into March.
  if (new Date(day).getUTCDate() !== Number(day.slice(8))) return undefined;
  const clock = minute ? minute + second : endOfDay ? '23:59:59.999' : '00:00';
  // An unescaped + reaches a query string as a space.
  const time = new Date(`${day}T${clock}${(offset ?? 'Z').replace(' ', '+').toUpperCase()}`);
  if (!isStorable(time)) return undefined;
  return offset ? time : new LocalTime(time, minute ? undefined : day);
}

export async function inZone(time: LocalTime, zone: TimeZone): Promise<LocalTime> {
  const placed = await zone.place(time);
  return isStorable(placed) ? new LocalTime(placed, time.day) : time;
}

/** The day that a moment falls on in an IANA time zone, as 2026-01-31. */
export function dayOf(time: Date, timeZone: string): string {
  const format = new Intl.DateTimeFormat('en', { timeZone, year: 'numeric', month: '2-digit', day: '2-digit' });
  const {
    year = '',
    month,
    day,
  } = Object.fromEntries(format.formatToParts(time).map((part) => [part.type, part.value]));
  return `${year.padStart(4, '0')}-${month}-${day}`;
}
