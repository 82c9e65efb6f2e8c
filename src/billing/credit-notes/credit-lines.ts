import { Conflict, InvalidInput, UnknownReference } from '../../platform/failures.js';
import type { Currency } from '../../platform/numbers/currency.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { BilledOrder, BilledOrderLine, BilledPart } from '../documents/billed-order.js';
import type { NewBilledLine } from '../documents/document-sql.js';
import { cappedAt, priceCredit, pricePart } from '../pricing/parts.js';
import type { Amounts, Shipping } from '../pricing/pricing.js';
import type { CreateCreditNoteDto, CreditedInvoiceDto } from './credit-note.dto.js';

/** What has been invoiced and not yet credited, for each line's id and for the shipping. */
export type Creditable = Map<number | 'shipping', Amounts>;

export interface Credit {
  lines: NewBilledLine[];
  shipping: Amounts;
}

export interface VoidedInvoice extends CreditedInvoiceDto, Shipping {
  lines: NewBilledLine[];
}

const NOTHING: Amounts = { net: Decimal.ZERO, tax: Decimal.ZERO };

/** Returned goods are credited as they were invoiced, as far as earlier credits have left that. */
export function creditOfReturn(
  order: BilledOrder,
  parts: BilledPart[],
  withShipping: boolean,
  left: Creditable,
  currency: Currency,
): Credit {
  const lines = parts.map(({ line, quantity, cost }) => {
    const amounts = pricePart(line, { before: line.quantityReturned, quantity }, order.pricesIncludeTax, currency);
    // An edit may have changed the line's share of the discount, so the last goods take all that is left.
    const isLast = line.quantityReturned.plus(quantity).equals(line.quantityShipped);
    return {
      ...line,
      ...amounts,
      ...(isLast ? left.get(line.id)! : cappedAt(left.get(line.id)!, amounts)),
      lineId: line.id,
      quantity,
      cost: currency.round(cost),
    };
  });
  return { lines, shipping: (withShipping && left.get('shipping')) || NOTHING };
}

/** An invoice is cancelled whole. With `left`, only as far as earlier credits have left that. */
export function creditOfVoid({ lines, shippingAmount, shippingTax }: VoidedInvoice, left?: Creditable): Credit {
  const shipping = { net: shippingAmount, tax: shippingTax };
  if (!left) return { lines, shipping };
  return {
    lines: lines.map((line) => ({ ...line, ...cappedAt(left.get(line.lineId)!, line) })),
    shipping: cappedAt(left.get('shipping')!, shipping),
  };
}

export function creditWithoutGoods(
  order: BilledOrder,
  { lines: asked = [], shippingAmount = Decimal.ZERO }: CreateCreditNoteDto,
  left: Creditable,
  currency: Currency,
): Credit {
  const price = (what: number | 'shipping', net: Decimal, taxRate: Decimal): Amounts => {
    const creditable = left.get(what) ?? NOTHING;
    if (!net.exceeds(creditable.net)) return priceCredit(net, taxRate, creditable, currency);
    const name = what === 'shipping' ? 'The shipping' : `Line ${what}`;
    const detail = `${name} has ${creditable.net.toString()} invoiced and not yet credited, not ${net.toString()}.`;
    throw new Conflict('amount_exceeded', detail);
  };
  const linesById = new Map(order.lines.map((line) => [line.id, line]));
  const sums = new Map<BilledOrderLine, Decimal>();
  asked.forEach(({ lineId, amount }, index) => {
    currency.assertAmount(`lines[${index}].amount`, amount);
    const line = linesById.get(lineId);
    if (!line) throw new UnknownReference(`lines[${index}].lineId`, 'line on this order with the id', lineId);
    sums.set(line, amount.plus(sums.get(line) ?? Decimal.ZERO));
  });
  currency.assertAmount('shippingAmount', shippingAmount);
  if (sums.size === 0 && shippingAmount.isZero()) throw InvalidInput.of('lines', 'or shippingAmount is required');

  const noGoods = { quantity: Decimal.ZERO, discountAmount: Decimal.ZERO, cost: Decimal.ZERO };
  return {
    lines: [...sums].map(([line, net]) => ({
      ...line,
      ...noGoods,
      ...price(line.id, net, line.taxRate),
      lineId: line.id,
    })),
    shipping: shippingAmount.isZero() ? NOTHING : price('shipping', shippingAmount, order.shippingTaxRate),
  };
}
