import { Conflict, UnknownReference } from '../platform/failures.js';
import { Decimal } from '../platform/numbers/decimal.js';
import { Quantity } from '../platform/validation/decimal-fields.js';
import { Id } from '../platform/validation/fields.js';

export const MAX_LINES = 2000;

/** A part of a document's line, as shipments, returns and receipts name it. */
export class LinePartDto {
  @Id() lineId!: number;
  @Quantity({ sign: 'positive' }) quantity!: Decimal;
}

export interface LinePart<Line> {
  line: Line;
  quantity: Decimal;
}

interface Limit<Line> {
  remaining: (line: Line) => Decimal;
  /** As in "2 are left to ship". */
  verb: string;
  allowsMore?: boolean;
  /** Added to the refusal of more than is left. */
  advice?: string;
}

/** Matches the parts that a body asks for to a document's lines. Without any, it takes all that is left. */
export function takeParts<Line extends { id: number }>(
  lines: Line[],
  asked: LinePartDto[] | undefined,
  { remaining, verb, allowsMore, advice = '' }: Limit<Line>,
): LinePart<Line>[] {
  if (!asked)
    return lines.map((line) => ({ line, quantity: remaining(line) })).filter((part) => part.quantity.isPositive());

  const linesById = new Map(lines.map((line) => [line.id, line]));
  const parts = new Map<number, LinePart<Line>>();
  asked.forEach(({ lineId, quantity }, index) => {
    const line = linesById.get(lineId);
    if (!line) throw new UnknownReference(`lines[${index}].lineId`, 'line on this order with the id', lineId);
    parts.set(lineId, { line, quantity: quantity.plus(parts.get(lineId)?.quantity ?? Decimal.ZERO) });
  });
  for (const { line, quantity } of parts.values()) {
    if (allowsMore || !quantity.exceeds(remaining(line))) continue;
    const detail = `Line ${line.id} has ${remaining(line).toString()} left to ${verb}, not ${quantity.toString()}.`;
    throw new Conflict('quantity_exceeded', `${detail} ${advice}`.trim());
  }
  return [...parts.values()];
}

/** The parts that take these back. */
export const negated = <Part extends { quantity: Decimal }>(parts: Part[]): Part[] =>
  parts.map((part) => ({ ...part, quantity: part.quantity.negated() }));
