import { ProblemDto } from '../../platform/http/problem.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf, PageQuery } from '../../platform/paging/page.dto.js';
import { Quantity } from '../../platform/validation/decimal-fields.js';
import { Choice, Day, Flag, Id, List, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { MAX_LINES } from '../../store/line-parts.js';
import { LotCode, type LotPartDto, Lots } from '../../store/lot-part.dto.js';

const STATUSES = ['open', 'completed', 'cancelled'] as const;
export type StocktakeStatus = (typeof STATUSES)[number];

export class LotCountDto {
  @LotCode() code!: string;
  @Day({ nullable: true, description: 'As it was sent.' }) expiresOn!: string | null;
  @Quantity() quantity!: Decimal;
  @Quantity() expected!: Decimal;
  @Quantity({ sign: 'any' }) difference!: Decimal;
}

export class CountDto {
  @Id() productId!: number;
  @Text() sku!: string;
  @Quantity({ description: 'What was counted, reserved stock included.' }) quantity!: Decimal;
  @Quantity({ description: 'The balance at the moment of the count.' }) expected!: Decimal;
  @Quantity({ sign: 'any', description: 'What completing books.' }) difference!: Decimal;
  @Time() countedAt!: Date;
  @Quantity({ sign: 'any', description: 'What corrections by hand have booked of the difference since.' })
  corrected!: Decimal;
  @List(LotCountDto, { description: 'If it was counted by lot. Those that were not found have 0.' })
  lots!: LotCountDto[];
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

export class CreateCountDto extends InputOf(CountDto, { required: ['quantity'], optional: ['productId', 'sku'] }) {
  @Lots('All that were found. Without them, a loss is taken from the earliest expiry.') lots?: LotPartDto[];
}

export class CountsDto {
  @List(CreateCountDto, { min: 1, max: MAX_LINES, description: 'Each names its product by `productId` or `sku`.' })
  lines!: CreateCountDto[];
  @Flag({ optional: true, description: 'Adds to earlier counts, as for a second shelf, instead of replacing them.' })
  add?: boolean;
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
