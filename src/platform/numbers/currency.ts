import currencyCodes from 'currency-codes';
import { InvalidInput } from '../failures.js';
import { type Decimal, MAX_DIGITS } from './decimal.js';

/** The store's one currency, and the rules for amounts that follow from its minor unit. */
export class Currency {
  constructor(
    readonly code: string,
    readonly places: number,
  ) {}

  static find(code: string): Currency | undefined {
    const record = currencyCodes.code(code);
    return record && new Currency(record.code, record.digits);
  }

  /** For a code that has been checked. */
  static of(code: string): Currency {
    const currency = Currency.find(code);
    if (!currency) throw new Error(`${code} is no currency`);
    return currency;
  }

  round(amount: Decimal): Decimal {
    return amount.round(this.places);
  }

  assertAmount(field: string, amount: Decimal): void {
    if (amount.places > this.places) {
      throw InvalidInput.of(field, `must have at most ${this.places} decimal places in ${this.code}`);
    }
    // All of the currency's places are counted, so that any part of the amount also fits in 15 digits.
    if (amount.integerDigits + this.places > MAX_DIGITS) {
      throw InvalidInput.of(field, `would have more than ${MAX_DIGITS} significant digits`);
    }
  }
}
