import { PRODUCT_LIMITS } from '../../catalogue/products/product-limits.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { Draft } from '../parser/types.js';
import type { ProductCompleter } from './product-completer.js';
import type { ProductValues } from './product-fields.js';
import { hasCount, hasStock, type ProductRow, type ProductRowReader } from './product-row.js';

/** What a family's first row states for all of them. */
const SHARED = ['description', 'category', 'isActive', 'supplier', 'taxRate'] as const;
/** What a variant also takes from a parent, which is no product itself. */
const INHERITED = [...SHARED, 'cost', 'weightGrams', 'reorderLevel', 'trackInventory', 'images', 'unit'] as const;

/** A product's rows: its first or its parent, and those that add variants or images. Most have one. */
export class Family {
  /** The rows that wait for the family's end, since later ones add images and can turn the first into a parent. */
  readonly waiting: ProductRow[] = [];
  private readonly images: string[] = [];
  /** The head's values as they were read, before it became a product. */
  private shared: ProductValues;
  private size = 0;
  private hasVariants = false;
  private isStockGiven = false;

  constructor(
    readonly head: ProductRow,
    private readonly reader: ProductRowReader,
    private readonly completer: ProductCompleter,
  ) {
    this.shared = head.values;
  }

  add(row: ProductRow): void {
    if (row !== this.head && this.shared === this.head.values) this.shared = { ...this.shared };
    for (const image of row.images) {
      if (this.images.length < PRODUCT_LIMITS.images - 1 && !this.images.includes(image)) this.images.push(image);
    }
    if (row.role === 'variant' && row !== this.head && this.head.role !== 'variant') this.hasVariants = true;
    if (row.role !== 'images') this.size++;
    this.waiting.push(row);
  }

  get hasParent(): boolean {
    return this.head.role === 'parent' || this.hasVariants;
  }

  /** Makes products of the waiting rows. */
  take(): Draft[] {
    const { reader, head } = this;
    const rows = this.waiting.splice(0);
    const isCountedByVariant =
      !head.isStockShared && rows.some((row) => row.line !== head.line && hasStock(row.values));
    const { shared, images, size, hasParent } = this;
    const facts = { optionNames: head.options, shared, images, size, hasParent };
    const inHand = reader.row;
    const drafts = rows.flatMap((row) => {
      reader.start({ line: row.line, cells: [] });
      if (row.hasFailed) return [];
      if (row.role === 'images')
        return reader.skip(row.images.length > 0 ? 'only adds an image' : 'has no price and no SKU');
      if (row.line === head.line && this.hasParent)
        return reader.skip('is the parent of variants and no product itself');
      if (this.hasParent) this.takeFromParent(row, isCountedByVariant);
      else if (row !== head) this.takeFromFirst(row);
      this.completer.complete(row, facts);
      return reader.hasFailed ? [] : { line: row.line, values: row.values };
    });
    reader.start(inHand);
    return drafts;
  }

  private takeFromFirst({ values }: ProductRow): void {
    for (const field of SHARED) if (this.shared.name) values[field] ??= this.shared[field];
  }

  private takeFromParent(row: ProductRow, isCountedByVariant: boolean): void {
    const { values } = row;
    const parent = this.shared;
    if (this.sharesStock(row, isCountedByVariant)) this.shareStock(row);
    // A variant's count outweighs a parent that is only said to be in stock.
    if (hasCount(values) && !hasCount(parent) && !this.reader.layout.has('trackInventory'))
      values.trackInventory ??= 't';
    if (values.images === '[]') values.images = undefined;
    for (const field of INHERITED) values[field] ??= parent[field] ?? values[field];
    if (parent.isActive === 'f') values.isActive = 'f';
    row.discount ??= this.head.discount;
    if (values.price || !parent.price) return;
    const price = Decimal.of(parent.price).plus(Decimal.of(row.surcharge ?? 0));
    values.price = this.reader.convert('price', price.toJSON(), this.reader.layout.fields.get('price'));
    values.salePrice ??= parent.salePrice;
  }

  private sharesStock({ values, isStockShared }: ProductRow, isCountedByVariant: boolean): boolean {
    const parent = this.shared;
    if (!hasCount(parent) || parent.trackInventory === 'f') return false;
    if (isStockShared) return true;
    return hasStock(parent) && !isCountedByVariant && (this.head.isStockShared === true || !hasCount(values));
  }

  /** The parent's count goes to one variant, since giving it to each would multiply it. */
  private shareStock({ values }: ProductRow): void {
    const { quantityInStock, counts } = this.shared;
    Object.assign(values, this.isStockGiven ? { quantityInStock: '0' } : { quantityInStock, counts }, {
      trackInventory: 't',
    });
    if (this.isStockGiven || !hasStock(values)) return;
    this.isStockGiven = true;
    this.reader.warnAt(
      this.reader.layout.fields.get('quantityInStock'),
      `The variants share the stock of their parent in line ${this.head.line}. This one got all of it, so divide it by a count.`,
    );
  }
}
