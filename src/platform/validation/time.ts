const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d{1,9})?)?(Z|[-+ ]\d\d:?\d\d)?)?$/i;

/** Reads an ISO 8601 date or time. Without an offset it is UTC. */
export function parseTime(text: string, endOfDay = false): Date | undefined {
  const [, day, minute, second = '', offset = 'Z'] = ISO_TIME.exec(text) ?? [];
  if (!day) return undefined;
  // JavaScript would roll 30 February over into March.
  if (new Date(day).getUTCDate() !== Number(day.slice(8))) return undefined;
  const clock = minute ? minute + second : endOfDay ? '23:59:59.999' : '00:00';
  // An unescaped + reaches a query string as a space.
  const time = new Date(`${day}T${clock}${offset.replace(' ', '+').toUpperCase()}`);
  return time.getUTCFullYear() >= 1 && time.getUTCFullYear() <= 9999 ? time : undefined;
}
