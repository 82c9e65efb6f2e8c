import type { Decimal } from '../../platform/numbers/decimal.js';
import type { AddressDto } from '../../store/contact.dto.js';
import type { QuoteDto } from './shipping.dto.js';

export interface Parcel {
  from: { locationId: number; address: AddressDto | null };
  to: AddressDto;
  weightGrams: Decimal;
}

export interface Offers {
  quotes: QuoteDto[];
  warnings: string[];
}

/** A source of quotes. It is a class so that it can also be the injection token. */
export abstract class ShippingProvider {
  abstract quote(parcel: Parcel, signal?: AbortSignal): Promise<Offers>;
}
