/** The wait that a `Retry-After` header asks for, as a number of seconds or as a date. 0 if it asks for none. */
export function secondsOfRetryAfter(header: string | string[] | undefined): number {
  const text = [header].flat()[0]?.trim() ?? '';
  const seconds = /^\d+(\.\d+)?$/.test(text) ? Number(text) : (Date.parse(text) - Date.now()) / 1000;
  return seconds > 0 ? seconds : 0;
}
