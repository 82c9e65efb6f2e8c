import { CellFault, type CellReader } from '../parser/cells.js';
import { FormattedNumber } from '../parser/formatted-number.js';
import { wordsOf } from '../parser/vocabulary.js';

const MAX_DAYS = 3650;
const HOURS_IN_DAY = 24;
const HOURS: [RegExp, number][] = [
  [/^(?:d|days?|tagen?|tag|jours?|dias?|giorn[oi])$/, HOURS_IN_DAY],
  [/^(?:w|wks?|weeks?|wochen?|semaines?|semanas?|settiman[ae])$/, 7 * HOURS_IN_DAY],
  [/^(?:months?|monat(?:en?)?|mois|mes(?:es?|i)?)$/, 30 * HOURS_IN_DAY],
  [/^(?:h|hrs?|hours?|std|stunden?|heures?|horas?|or[ae])$/, 1],
];
const RANGE = /^(\d+) ?(?:[-–]|to|bis) ?(\d+)( ?\D*)$/;

function hoursIn(text: string): number | undefined {
  const words = wordsOf(text);
  return HOURS.find(([pattern]) => words.some((word) => pattern.test(word)))?.[1];
}

/** Whole days, from the unit that the cell or its header names. In doubt it is the longer time, so that orders are early. */
export const leadTimeDays: CellReader = (cell, context) => {
  const [, from, to, rest] = (typeof cell === 'string' && RANGE.exec(cell)) || [];
  const isRange = Number(from) < Number(to);
  const { value, unit } = context.number(isRange ? `${to}${rest}` : cell);
  const ownHours = hoursIn(cell instanceof FormattedNumber ? cell.label : unit);
  if (unit && !ownHours) throw new CellFault('is not a number of days, weeks or months');
  const hours = ownHours ?? hoursIn(context.column) ?? HOURS_IN_DAY;
  const exact = (Number(value) * hours) / HOURS_IN_DAY;
  if (exact < 0 || exact > MAX_DAYS) throw new CellFault(`must be from 0 to ${MAX_DAYS} days`);
  const days = Math.ceil(exact);
  // Without a unit, 1.5 is more likely to be weeks than days.
  if (days !== exact && hours === HOURS_IN_DAY && !context.rounds)
    throw new CellFault('must be a whole number of days, or set round=true');
  if (isRange || days !== exact) context.warn(`was read as ${days} days`);
  return `${days}`;
};
