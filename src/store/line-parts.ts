import { Conflict, UnknownReference } from '../platform/failures.js';
import { Decimal } from '../platform/numbers/decimal.js';
import { Quantity } from '../platform/validation/decimal-fields.js';
import { Id } from '../platform/validation/fields.js';
import { type LotPartDto, Lots } from './lot-part.dto.js';

export const MAX_LINES = 2000;

/** A part of a document's line, as shipments, returns and receipts name it. */
export class LinePartDto {
  @Id() lineId!: number;
  @Quantity({ sign: 'positive' }) quantity!: Decimal;
}

export class LinePartWithLotsDto extends LinePartDto {
  @Lots() lots?: LotPartDto[];
}

export interface LinePart<Line> {
  line: Line;
  quantity: Decimal;
  lots?: LotPartDto[];
}

interface Limit<Line> {
  remaining: (line: Line) => Decimal;
  /** As in "2 are left to ship". */
  verb: string;
  allowsMore?: boolean;
  /** Added to the refusal of more than is left. */
  advice?: (line: Line) => string;
}

/** Matches the parts that a body asks for to a document's lines. Without any, it takes all that is left. */
export function takeParts<Line extends { id: number }>(
  lines: Line[],
  asked: LinePartWithLotsDto[] | undefined,
  { remaining, verb, allowsMore, advice }: Limit<Line>,
): LinePart<Line>[] {
  if (!asked)
    return lines.map((line) => ({ line, quantity: remaining(line) })).filter((part) => part.quantity.isPositive());

  const linesById = new Map(lines.map((line) => [line.id, line]));
  const parts = new Map<number, LinePart<Line>>();
  asked.forEach(({ lineId, quantity, lots }, index) => {
    const line = linesById.get(lineId);
    if (!line) throw new UnknownReference(`lines[${index}].lineId`, 'line on this order with the id', lineId);
    const earlier = parts.get(lineId);
    parts.set(lineId, {
      line,
      quantity: quantity.plus(earlier?.quantity ?? Decimal.ZERO),
      lots: earlier?.lots ? [...earlier.lots, ...(lots ?? [])] : lots,
    });
  });
  for (const { line, quantity } of parts.values()) {
    if (allowsMore || !quantity.exceeds(remaining(line))) continue;
    const detail = `Line ${line.id} has ${remaining(line).toString()} left to ${verb}, not ${quantity.toString()}.`;
    throw new Conflict('quantity_exceeded', `${detail} ${advice?.(line) ?? ''}`.trim());
  }
  return [...parts.values()];
}

/** The parts that take these back. */
export const negated = <Part extends { quantity: Decimal }>(parts: Part[]): Part[] =>
  parts.map((part) => ({ ...part, quantity: part.quantity.negated() }));
