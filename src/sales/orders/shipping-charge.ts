import type { Charge } from '../../billing/pricing/pricing.js';
import { InvalidInput } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { StoreDto } from '../../store/store.dto.js';
import type { TaxStatus } from './order-lines.js';
import type { OrderDto, PlaceOrderDto } from './order.dto.js';

type Stated = Pick<PlaceOrderDto, 'shippingAmount' | 'shippingPrice' | 'shippingTaxRate'>;

const both = (): InvalidInput => InvalidInput.of('shippingPrice', 'cannot be given together with shippingAmount');

export function shippingOfNewOrder(stated: Stated, store: StoreDto, isExempt: boolean): Charge {
  const { shippingAmount, shippingPrice } = stated;
  if (shippingAmount && shippingPrice) throw both();
  return {
    amount: shippingPrice ?? shippingAmount ?? Decimal.ZERO,
    taxRate: stated.shippingTaxRate ?? (isExempt ? Decimal.ZERO : store.shippingTaxRate),
    includesTax: store.pricesIncludeTax && shippingPrice !== undefined,
  };
}

/** A body that repeats the order's `shippingAmount` or `shippingTaxRate` has not edited it. */
export function shippingAfterEdit(
  stated: Stated,
  order: OrderDto & { shippingIncludesTax: boolean },
  store: StoreDto,
  { isExempt, wasExempt }: TaxStatus,
): Charge {
  const { shippingPrice } = stated;
  const shippingAmount = stated.shippingAmount?.equals(order.shippingAmount) ? undefined : stated.shippingAmount;
  if (shippingAmount && shippingPrice) throw both();
  const usualRate = isExempt ? Decimal.ZERO : store.shippingTaxRate;
  const statedRate = stated.shippingTaxRate?.equals(order.shippingTaxRate) ? undefined : stated.shippingTaxRate;
  const taxRate = statedRate ?? (isExempt === wasExempt ? order.shippingTaxRate : usualRate);
  if (shippingPrice) return { amount: shippingPrice, taxRate, includesTax: order.pricesIncludeTax };
  if (shippingAmount || !order.shippingIncludesTax || isExempt !== wasExempt) {
    return { amount: shippingAmount ?? order.shippingAmount, taxRate, includesTax: false };
  }
  return { amount: order.shippingAmount.plus(order.shippingTax), taxRate, includesTax: true };
}
