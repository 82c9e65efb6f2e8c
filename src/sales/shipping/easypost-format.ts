import type { FieldError } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { isRecord } from '../../platform/numbers/exact-json.js';
import type { AddressDto } from '../../store/contact.dto.js';
import type { Offers } from './shipping-provider.js';
import type { QuoteDto } from './shipping.dto.js';

const GRAMS_PER_OUNCE = Decimal.of('28.349523125');
/** EasyPost refuses a parcel without weight. */
const LEAST_OUNCES = Decimal.of('0.1');

const MAX_FIELD_ERRORS = 20;

const addressOf = ({ line1, line2, city, region, postalCode, country }: AddressDto): object => ({
  street1: line1,
  street2: line2 ?? undefined,
  city,
  state: region ?? undefined,
  zip: postalCode ?? undefined,
  country,
});

export function shipmentRequest(from: AddressDto, to: AddressDto, grams: Decimal): object {
  const ounces = grams.dividedBy(GRAMS_PER_OUNCE).round(1);
  const parcel = { weight: ounces.isZero() ? LEAST_OUNCES : ounces };
  return { shipment: { from_address: addressOf(from), to_address: addressOf(to), parcel } };
}

/** A message may be text, a list or an object. */
const textOf = (message: unknown): string =>
  (typeof message === 'string' ? message : (JSON.stringify(message) ?? '')).slice(0, 500);

function quoteOf(entry: unknown): QuoteDto | [] {
  const {
    carrier,
    service,
    rate,
    currency,
    delivery_days: days,
  } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
  if (typeof carrier !== 'string' || typeof service !== 'string' || typeof currency !== 'string') return [];
  if (typeof rate !== 'string' || !/^\d{1,11}(\.\d{1,4})?$/.test(rate)) return [];
  return {
    carrier,
    service,
    amount: Decimal.of(rate),
    currency,
    deliveryDays: Number.isInteger(days) ? (days as number) : null,
  };
}

/** Undefined for a body that is no shipment. */
export function readOffers(body: unknown): Offers | undefined {
  if (!isRecord(body) || !Array.isArray(body.rates)) return undefined;
  const quotes = body.rates.flatMap(quoteOf);
  const messages = Array.isArray(body.messages) ? body.messages.filter(isRecord) : [];
  const warnings = messages.map(({ carrier, message }) => `${textOf(carrier ?? 'EasyPost')}: ${textOf(message)}`);
  if (quotes.length < body.rates.length) warnings.push('Some of the rates from EasyPost could not be read.');
  if (body.rates.length === 0) warnings.push('EasyPost has no rate for this order.');
  return { quotes, warnings };
}

/** An entry is `{field, message, suggestion}` or plain text. One that names no field is about the whole shipment. */
function fieldErrorOf(entry: unknown): FieldError {
  const { field, message = entry, suggestion } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
  return {
    field: field ? textOf(field).slice(0, 200) : 'shipment',
    message: textOf(message) + (suggestion ? ` (suggestion: ${textOf(suggestion)})` : ''),
  };
}

/** What EasyPost says is wrong, as one text and field by field. */
export function readError(body: unknown): { text: string; errors: FieldError[] } {
  if (!isRecord(body) || !isRecord(body.error)) return { text: '', errors: [] };
  const errors = [body.error.errors ?? []].flat().slice(0, MAX_FIELD_ERRORS).map(fieldErrorOf);
  const listed = errors.map(({ field, message }) => `${field}: ${message}`).join('; ');
  return { text: `${textOf(body.error.message)} ${listed}`.trim(), errors };
}
