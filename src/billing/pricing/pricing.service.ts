import { Injectable } from '@nestjs/common';
import { Currency } from '../../platform/numbers/currency.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { LinePart } from '../../store/line-parts.js';
import { type Amounts, priceLine, pricePart, type Terms, type Totals, totalsOf } from './pricing.js';

/** A line of an order, with how much of it has been invoiced and credited. */
export type BillableLine = Terms & Amounts & { quantityShipped: Decimal; quantityReturned: Decimal };

/** Prices orders, invoices and credit notes in the store's currency. The arithmetic itself is in pricing.ts. */
@Injectable()
export class PricingService {
  constructor(private readonly currency: Currency) {}

  priceLines<Line extends Terms>(lines: Line[]): (Line & Amounts)[] {
    return lines.map((line) => ({ ...line, ...priceLine(line, this.currency) }));
  }

  /** Prices parts of an order's lines, each following on from the quantity that `done` names. */
  priceParts<Line extends BillableLine & { id: number }>(
    parts: LinePart<Line>[],
    done: 'quantityShipped' | 'quantityReturned',
  ): (Line & { lineId: number })[] {
    return parts.map(({ line, quantity }) => ({
      ...line,
      lineId: line.id,
      quantity,
      ...pricePart(line, line[done], quantity, this.currency),
    }));
  }

  /** Refuses amounts that the currency cannot express. */
  total(lines: Amounts[], shippingAmount = Decimal.ZERO): Totals {
    const totals = totalsOf(lines, shippingAmount);
    this.currency.assertAmount('shippingAmount', shippingAmount);
    this.currency.assertAmount('total', totals.total);
    return totals;
  }
}
