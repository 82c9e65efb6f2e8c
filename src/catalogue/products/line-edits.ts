import { Failure, UnknownReference } from '../../platform/failures.js';
import type { ProductReference } from './catalogue.service.js';
import type { CatalogueEntry } from './products.repository.js';

// How the `lines` of a PATCH are matched to those that an order or a purchase order has.

export interface SentLine extends ProductReference {
  id?: number;
}

interface PresentLine {
  id: number;
  productId: number;
  sku: string;
}

/** Gives a line that has only the `id` of a present one that line's product. */
export function withProductReferences<Line extends SentLine>(sent: Line[], present: PresentLine[]): Line[] {
  const unclaimed = new Map(present.map((line) => [line.id, line]));
  return sent.map((line, index) => {
    if (line.id === undefined) return line;
    const known = unclaimed.get(line.id);
    if (!known) throw new UnknownReference(`lines[${index}].id`, 'further line on this order with the id', line.id);
    unclaimed.delete(line.id);
    // The SKU on a line is that of the order's day, and may since have changed.
    const keepsProduct = line.productId === undefined && (line.sku === undefined || line.sku === known.sku);
    return keepsProduct ? { ...line, productId: known.productId } : line;
  });
}

/** For each sent line, the present one that it continues: that of its `id`, else the next of its product. */
export function continuedLines<Line extends PresentLine>(
  sent: (SentLine & { product: CatalogueEntry })[],
  present: Line[],
): (Line | undefined)[] {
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
    return kept;
  });
}

function assertSameProduct(sku: string, product: CatalogueEntry, index: number): void {
  if (sku.toLowerCase() === product.sku.toLowerCase()) return;
  throw new Failure('unprocessable', 'unknown_reference', `Product ${product.id} does not have the SKU ${sku}.`, {
    errors: [{ field: `lines[${index}].sku`, message: 'is not the SKU of this productId' }],
  });
}
