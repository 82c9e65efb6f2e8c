import { parseTime } from '../../../platform/validation/time.js';
import { timesIn } from '../../parser/dates.js';
import { quote } from '../../parser/types.js';
import type { ProductRowReader } from '../product-row.js';
import type { StepFactory } from '../systems/system.js';

const MONTH_ONLY = /^(?:(\d{1,2})[/.-](\d{4})|(\d{4})[/.-](\d{1,2}))$/;

/** The day of expiry. A month means its last day. A day that can be read in two ways is an error, and no guess. */
function readExpiry(reader: ProductRowReader, index: number): string | undefined {
  const text = reader.text(index).replace(/^'/, '');
  if (/^(?:|-|n\/a|none|null)$/i.test(text)) return undefined;
  const [, month, year, yearFirst, monthLast] = MONTH_ONLY.exec(text) ?? [];
  const number = Number(month ?? monthLast);
  const cell = reader.row.cells[index];
  const times =
    number >= 1 && number <= 12
      ? [Date.UTC(Number(year ?? yearFirst), number, 0)]
      : timesIn(typeof cell === 'string' ? text : cell);
  const days = new Set(
    times.map((time) => new Date(time).toJSON()?.slice(0, 10)).filter((day) => day && parseTime(day)),
  );
  if (days.size === 1) return [...days][0];
  const fault = days.size === 0 ? 'is not a date' : 'could have the day or the month first';
  return reader.fail(
    `${quote(text)} ${fault}. Write it as 2027-01-31, or set map.lot= to leave lots out.`,
    reader.layout.header[index],
  );
}

/** A row that names a lot or a serial number counts that alone. */
export const readLots: StepFactory = (reader) => {
  const { layout } = reader;
  const [lot, serial, expiry] = (['lot', 'serialNumber', 'expiresOn'] as const).map((field) =>
    layout.fields.get(field),
  );
  if (lot === undefined && serial === undefined) {
    if (layout.isMappedByHand('expiresOn') && expiry !== undefined)
      reader.warnOnce('Expiry dates were left out, as they need a lot. Name its column with map.lot=<column>.', expiry);
    return void layout.assign('expiresOn', -1);
  }

  return ({ values }) => {
    const lotCode = lot === undefined ? undefined : reader.read('lot', lot);
    const code = lotCode ?? (serial === undefined ? undefined : reader.read('serialNumber', serial));
    if (!code) return;
    const expiresOn = expiry === undefined ? undefined : readExpiry(reader, expiry);
    values.lot = JSON.stringify({ code: code.trim(), expiresOn, isSerial: !lotCode });
  };
};
