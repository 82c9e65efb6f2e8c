import { type LineAmounts, type Terms, withoutTax, withTax } from '../../billing/pricing/pricing.js';
import type { CatalogueEntry } from '../../catalogue/products/catalogue.service.js';
import { Failure, InvalidInput, UnknownReference } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { OrderLineDto, PatchOrderLineDto } from './order.dto.js';

/** A line that is ready to store. With an `id`, it replaces the line of that id. */
export interface DraftLine extends Terms, LineAmounts {
  id?: number;
  productId: number;
  sku: string;
  name: string;
}

/** Makes sure that every line names a product, if only through the `id` of a present line. */
export function withProductReferences(sent: PatchOrderLineDto[], present: OrderLineDto[]): PatchOrderLineDto[] {
  const unclaimed = new Map(present.map((line) => [line.id, line]));
  return sent.map((line, index) => {
    const namesProduct = line.productId !== undefined || line.sku !== undefined;
    if (line.id === undefined) {
      if (namesProduct) return line;
      throw InvalidInput.of(`lines[${index}].productId`, 'or sku is required');
    }
    const known = unclaimed.get(line.id);
    if (!known) throw new UnknownReference(`lines[${index}].id`, 'further line on this order with the id', line.id);
    unclaimed.delete(line.id);
    // The SKU on a line is that of the order's day, and may since have changed.
    return line.productId === undefined && (!namesProduct || line.sku === known.sku)
      ? { ...line, productId: known.productId }
      : line;
  });
}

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
): Omit<DraftLine, keyof LineAmounts>[] {
  const claimedIds = new Set(sent.map(({ id }) => id));
  const unclaimed = present.filter(({ id }) => !claimedIds.has(id));

  return sent.map(({ product, ...line }, index) => {
    const position = line.id === undefined ? unclaimed.findIndex(({ productId }) => productId === product.id) : -1;
    const [kept] =
      position >= 0
        ? unclaimed.splice(position, 1)
        : present.filter(({ id, productId }) => id === line.id && productId === product.id);

    if (line.sku !== undefined && line.sku !== kept?.sku && line.productId !== undefined) {
      assertSameProduct(line.sku, product, index);
    }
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
    const { sku, name } = kept ?? product;
    return { id: kept?.id, productId: product.id, sku, name, ...terms };
  });
}

function assertSameProduct(sku: string, product: CatalogueEntry, index: number): void {
  if (sku.toLowerCase() === product.sku.toLowerCase()) return;
  throw new Failure('unprocessable', 'unknown_reference', `Product ${product.id} does not have the SKU ${sku}.`, {
    errors: [{ field: `lines[${index}].sku`, message: 'is not the SKU of this productId' }],
  });
}
