import { Matches } from 'class-validator';
import { Currency } from '../platform/numbers/currency.js';
import { Decimal } from '../platform/numbers/decimal.js';
import { Fraction } from '../platform/validation/decimal-fields.js';
import { Choice, Flag, Integer, Nested, Rule, Text } from '../platform/validation/fields.js';
import { InputOf } from '../platform/validation/input-of.js';
import { MAX_PAYMENT_TERM_DAYS } from './limits.js';
import { PatchSellerDto, SellerDto } from './seller.dto.js';

export const TAX_ROUNDINGS = ['line', 'document'] as const;
export type TaxRounding = (typeof TAX_ROUNDINGS)[number];

export const MAX_HOLD_SECONDS = 7 * 24 * 3600;

const IsCurrency = Rule('currency', (code: unknown) =>
  typeof code === 'string' && Currency.find(code)?.code === code ? undefined : 'must be an ISO 4217 code such as EUR',
);

const IsOneLine = Matches(/^\P{Cc}*$/u, { message: 'must not have a line break or another control character' });

export class StoreDto {
  @Text({
    rules: [IsCurrency],
    example: 'USD',
    description: 'Fixed once there is an order, a purchase order or a payment.',
  })
  currency!: string;

  @Text({ example: 'Europe/Berlin', description: 'An IANA name. It decides when days begin.' }) timeZone!: string;
  @Flag({ description: 'Whether prices are what the buyer pays.' }) pricesIncludeTax!: boolean;
  @Choice(TAX_ROUNDINGS, { description: 'For each line, or once for each rate.' }) taxRounding!: TaxRounding;
  @Fraction() shippingTaxRate!: Decimal;
  @Integer({ max: MAX_PAYMENT_TERM_DAYS }) paymentTermDays!: number;
  @Text({ max: 20, rules: [IsOneLine], example: 'INV-' }) invoicePrefix!: string;
  @Text({ max: 20, rules: [IsOneLine], example: 'CN-' }) creditNotePrefix!: string;
  @Flag({ description: 'Sends customers each new invoice. It needs `SMTP_URL`.' }) emailInvoices!: boolean;
  @Flag({ description: "Refuses an order with another order's `reference`." }) uniqueOrderReferences!: boolean;

  @Integer({ nullable: true, min: 1, max: MAX_HOLD_SECONDS, description: "Makes each customer's own order a hold." })
  customerHoldSeconds!: number | null;

  @Nested(SellerDto) seller!: SellerDto;
}

export class PatchStoreDto extends InputOf(StoreDto, {
  optional: [
    'currency',
    'timeZone',
    'pricesIncludeTax',
    'taxRounding',
    'shippingTaxRate',
    'paymentTermDays',
    'invoicePrefix',
    'creditNotePrefix',
    'emailInvoices',
    'uniqueOrderReferences',
    'customerHoldSeconds',
  ],
}) {
  @Nested(PatchSellerDto, { optional: true, description: 'Fields that are left out stay.' }) seller?: PatchSellerDto;
}
