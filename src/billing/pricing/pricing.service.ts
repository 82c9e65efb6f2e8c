import { Injectable } from '@nestjs/common';
import { InvalidInput } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { type LineAmounts, type OrderTerms, priceOrder, quotedAmount, type Terms, type Totals } from './pricing.js';

/** Prices orders in the store's currency, and refuses what cannot be priced. The arithmetic itself is in pricing.ts. */
@Injectable()
export class PricingService {
  constructor(private readonly store: StoreSettingsService) {}

  async price<Line extends Terms>(
    lines: Line[],
    terms: OrderTerms,
  ): Promise<Totals & { lines: (Line & LineAmounts)[] }> {
    const currency = await this.store.currency();
    const { discountAmount, shipping } = terms;
    currency.assertAmount(shipping.includesTax ? 'shippingPrice' : 'shippingAmount', shipping.amount);
    if (discountAmount.isPositive()) {
      currency.assertAmount('discountAmount', discountAmount);
      const quoted = Decimal.sum(lines.map((line) => quotedAmount(line, currency)));
      if (discountAmount.exceeds(quoted)) {
        throw InvalidInput.of('discountAmount', `must not be above the lines, which come to ${quoted.toString()}`);
      }
    }
    const priced = priceOrder(lines, terms, currency);
    currency.assertAmount('total', priced.total);
    return priced;
  }
}
