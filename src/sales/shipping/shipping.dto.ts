import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf } from '../../platform/paging/page.dto.js';
import { Amount } from '../../platform/validation/decimal-fields.js';
import { Id, Integer, List, Text, TextList } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { Country } from '../../store/contact.dto.js';

export class ShippingRateDto {
  @Id() id!: number;
  @Text({ filled: true, example: 'USPS' }) carrier!: string;
  @Text({ filled: true, example: 'Ground' }) service!: string;
  @Country({ nullable: true, description: 'Null for any country.' }) country!: string | null;
  @Integer({ nullable: true, max: 2_000_000_000, description: 'Null for any weight.' }) maxWeightGrams!: number | null;
  @Amount() amount!: Decimal;
  @Integer({ nullable: true, max: 365 }) deliveryDays!: number | null;
}

export class ShippingRatePage extends PageOf(ShippingRateDto) {}

const REQUIRED = ['carrier', 'service', 'amount'] as const;
const OPTIONAL = ['country', 'maxWeightGrams', 'deliveryDays'] as const;

export class CreateShippingRateDto extends InputOf(ShippingRateDto, { required: REQUIRED, optional: OPTIONAL }) {}

export class PatchShippingRateDto extends InputOf(ShippingRateDto, { optional: [...REQUIRED, ...OPTIONAL] }) {}

export class QuoteDto {
  @Text() carrier!: string;
  @Text() service!: string;
  @Amount() amount!: Decimal;
  @Text() currency!: string;
  @Integer({ nullable: true }) deliveryDays!: number | null;
}

export class ShippingQuotesDto {
  @Id() orderId!: number;
  @List(QuoteDto, { description: 'Cheapest first.' }) quotes!: QuoteDto[];
  @TextList() warnings!: string[];
}

export class ParcelQuotesDto extends InputOf(ShippingQuotesDto, { required: ['quotes', 'warnings'] }) {}
