import { ProblemDto } from '../../platform/http/problem.dto.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf, PageQuery } from '../../platform/paging/page.dto.js';
import { Quantity } from '../../platform/validation/decimal-fields.js';
import { Choice, Id, List, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { MAX_LINES } from '../../store/line-parts.js';

const STATUSES = ['open', 'completed', 'cancelled'] as const;
export type StocktakeStatus = (typeof STATUSES)[number];

export class CountDto {
  @Id() productId!: number;
  @Text() sku!: string;
  @Quantity({ description: 'What was counted, reserved stock included.' }) quantity!: Decimal;
  @Quantity({ description: 'The balance at the moment of the count.' }) expected!: Decimal;
  @Quantity({ sign: 'any', description: 'What completing books.' }) difference!: Decimal;
  @Time() countedAt!: Date;
}

export class StocktakeDto {
  @Id() id!: number;
  @Id() locationId!: number;
  @Choice(STATUSES) status!: StocktakeStatus;
  @List(CountDto) lines!: CountDto[];
  @Time() createdAt!: Date;
  @Time() updatedAt!: Date;
}

export class StocktakePage extends PageOf(StocktakeDto) {}

export class CreateStocktakeDto extends InputOf(StocktakeDto, { optional: ['locationId'] }) {}

export class CreateCountDto extends InputOf(CountDto, { required: ['productId', 'quantity'] }) {}

export class CountsDto {
  @List(CreateCountDto, { min: 1, max: MAX_LINES }) lines!: CreateCountDto[];
}

export class StocktakeQuery extends PageQuery {
  @Id({ optional: true }) locationId?: number;
  @Choice(STATUSES, { optional: true }) status?: StocktakeStatus;
}

export class AffectedOrderDto {
  @Id() orderId!: number;
  @Quantity({ description: 'What it has reserved here.' }) quantity!: Decimal;
}

export class ShortfallDto {
  @Id() productId!: number;
  @Text() sku!: string;
  @Quantity({ sign: 'any', description: 'What would be on hand after booking.' }) onHand!: Decimal;
  @Quantity() reserved!: Decimal;
  @List(AffectedOrderDto, { description: 'The newest 100.' }) orders!: AffectedOrderDto[];
}

export class StocktakeProblemDto extends ProblemDto {
  @List(ShortfallDto, { optional: true, description: 'With `count_below_reserved`.' }) shortfalls?: ShortfallDto[];
}
