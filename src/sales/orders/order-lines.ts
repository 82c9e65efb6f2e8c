import { type LineAmounts, type Terms, withoutTax, withTax } from '../../billing/pricing/pricing.js';
import { assertOnStep, type CatalogueEntry } from '../../catalogue/products/catalogue.service.js';
import { continuedLines } from '../../catalogue/products/line-edits.js';
import type { ComponentDto } from '../../inventory/stock/stock.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { OrderLineDto, PatchOrderLineDto } from './order.dto.js';

/** A line that is ready to store. With an `id`, it replaces the line of that id. */
export interface DraftLine extends Terms, LineAmounts {
  id?: number;
  productId: number;
  sku: string;
  name: string;
  components: ComponentDto[] | null;
}

/** The same, before it has been priced. */
export type Draft = Omit<DraftLine, keyof LineAmounts>;

export interface TaxStatus {
  pricesIncludeTax: boolean;
  isExempt: boolean;
  /** Before an edit that names another customer. */
  wasExempt: boolean;
}

type PriceAndRate = Pick<Terms, 'unitPrice' | 'taxRate'>;

function defaultTerms(
  product: CatalogueEntry,
  kept: PriceAndRate | undefined,
  statedRate: Decimal | undefined,
  { pricesIncludeTax, isExempt, wasExempt }: TaxStatus,
): PriceAndRate {
  const exempted = ({ unitPrice, taxRate }: PriceAndRate): PriceAndRate => ({
    unitPrice: pricesIncludeTax && !statedRate?.isPositive() ? withoutTax(unitPrice, taxRate) : unitPrice,
    taxRate: Decimal.ZERO,
  });
  const listed = { unitPrice: product.currentPrice, taxRate: product.taxRate };
  if (!kept) return isExempt ? exempted(listed) : listed;
  if (isExempt === wasExempt) return kept;
  if (isExempt) return exempted(kept);
  // The customer is no longer an exempt one, so the tax comes back.
  if (kept.taxRate.isPositive()) return kept;
  if (kept.unitPrice.equals(exempted(listed).unitPrice)) return listed;
  return { ...listed, unitPrice: pricesIncludeTax ? withTax(kept.unitPrice, listed.taxRate) : kept.unitPrice };
}

/** The terms of an order's lines. One that continues a present line keeps that line's terms unless it states others. */
export function withTerms(
  sent: (PatchOrderLineDto & { product: CatalogueEntry })[],
  present: OrderLineDto[],
  status: TaxStatus,
): Draft[] {
  const continued = continuedLines(sent, present);
  return sent.map(({ product, ...line }, index) => {
    const kept = continued[index];
    // A body that repeats a line's price or rate has not edited it, so a new exemption still applies to it.
    const stated = (name: keyof PriceAndRate): Decimal | undefined =>
      kept && line[name]?.equals(kept[name]) ? undefined : line[name];
    const defaults = defaultTerms(product, kept, stated('taxRate'), status);
    const terms = {
      quantity: line.quantity,
      unitPrice: stated('unitPrice') ?? defaults.unitPrice,
      discount: line.discount ?? kept?.discount ?? Decimal.ZERO,
      taxRate: stated('taxRate') ?? defaults.taxRate,
    };
    if (!kept?.quantity.equals(line.quantity) && !kept?.quantityShipped.equals(line.quantity))
      assertOnStep(product, line.quantity);
    const { sku, name, components } = kept ?? product;
    return { id: kept?.id, productId: product.id, sku, name, components, ...terms };
  });
}
