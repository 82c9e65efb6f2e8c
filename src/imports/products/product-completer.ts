import { PRODUCT_LIMITS } from '../../catalogue/products/product-limits.js';
import { deriveSku } from './derive-sku.js';
import type { ProductValues } from './product-fields.js';
import { hasStock, type ProductRow, type ProductRowReader } from './product-row.js';
import type { System } from './systems/system.js';

const NOT_COUNTED = 'Products that are on sale without a count were stored as not tracked, and sell without limit.';

/** What a row learns from the other rows of its family. */
export interface FamilyFacts {
  /** The values of the first row or the parent. */
  shared: ProductValues;
  optionNames: { name: string }[];
  images: string[];
  size: number;
  hasParent: boolean;
}

const identityOf = ({ name, options, barcode }: ProductValues, { rowNumber }: ProductRow): string[] =>
  [name, options === '{}' ? '' : options, rowNumber, barcode].map((part) => part ?? '');

/** Gives a row what no cell states: its options as one value, its full name, its group, its images and a SKU. */
export class ProductCompleter {
  constructor(
    private readonly reader: ProductRowReader,
    private readonly system: System,
  ) {}

  complete(row: ProductRow, family: FamilyFacts): void {
    const { values } = row;
    const familyName = values.name ?? family.shared.name ?? '';
    const asWritten = { name: values.name, options: values.options };
    const labels = this.joinOptions(row, family);
    const isVariant = family.hasParent || (labels.length > 0 && (family.size > 1 || row.familyKey !== ''));
    this.name(row, family, familyName, labels);
    if (isVariant || row.parentKey) this.group(row, family, familyName);
    const isSkuDerived = !values.sku;
    this.identify(row, labels, familyName, isVariant);
    if (isSkuDerived && labels.length > 0 && asWritten.name && !this.system.identify) {
      values.formerSku = deriveSku(identityOf({ ...values, ...asWritten }, row));
    }
    this.addImages(row, family);
    this.settlePrice(row);
    values.barcode ??= row.otherBarcode ?? values.barcode;
    // What a listed system counts, it tracks.
    const isListed = this.system.signs.length > 0;
    if (isListed && hasStock(values) && !this.reader.layout.isMappedByHand('trackInventory'))
      values.trackInventory ??= 't';
    if (row.uncountedColumn !== undefined && values.trackInventory === 'f')
      this.reader.warnOnce(NOT_COUNTED, row.uncountedColumn);
    if (this.system.isStockOnly) {
      const { sku, spareSku, quantityInStock, counts, outlet, lot, ifNew } = values;
      row.values = { sku, spareSku, quantityInStock, counts, outlet, lot, ifNew };
    }
  }

  /** Returns the options' values. */
  private joinOptions({ options, values }: ProductRow, { optionNames }: FamilyFacts): string[] {
    const { reader } = this;
    const given = options
      .map(({ name, value }, at) => [name || optionNames[at]?.name || `Option ${at + 1}`, value] as const)
      .filter(([, value]) => value);
    if (given.length === 0) return [];
    values.options = reader.convert('options', Object.fromEntries(given), reader.layout.sources.get('options'));
    return given.map(([, value]) => value);
  }

  /** A variant is named after its family and its options, as in `Scarf - Red / L`. */
  private name(
    { values, familyKey, hasWholeName }: ProductRow,
    family: FamilyFacts,
    familyName: string,
    labels: string[],
  ): void {
    const withLabels = (name: string): string => [name, labels.join(' / ')].filter(Boolean).join(' - ');
    if (!familyName) {
      // A row that has strayed from its product's first row must not clear what that one states.
      if (familyKey)
        Object.assign(values, { description: undefined, category: undefined, spareName: withLabels(familyKey) });
      return;
    }
    const standsAlone = family.size === 1 || (family.hasParent && values.name !== family.shared.name);
    const isWhole = labels.length === 0 || (hasWholeName ?? this.system.hasWholeNames ?? (!familyKey && standsAlone));
    if (values.name && isWhole) return;
    values.name = this.reader.convert('name', withLabels(familyName), this.reader.layout.fields.get('name'));
  }

  private group({ values, familyKey, parentKey }: ProductRow, family: FamilyFacts, familyName: string): void {
    const parentSku = family.hasParent ? family.shared.sku : undefined;
    const group = parentSku ?? (parentKey || familyKey || family.shared.name || familyName);
    if (!group || this.reader.layout.isMappedByHand('group')) return;
    values.group ??= this.reader.convert('group', [...group].slice(0, PRODUCT_LIMITS.group).join(''), undefined);
  }

  /** The parts of a derived SKU must never change, or the next import would create the product again. */
  private identify(row: ProductRow, labels: string[], familyName: string, isVariant: boolean): void {
    const { values } = row;
    const { identify, isStockOnly } = this.system;
    if (values.sku && !identify && !isVariant) return;
    const name = values.name ?? (this.reader.layout.has('name') ? values.spareName : undefined);
    if (!values.sku && !identify && !name) return this.reader.fail('The row has neither a SKU nor a name.', null);
    const parts = identify?.(row, labels, familyName) ?? identityOf({ ...values, name }, row);
    values.spareSku = deriveSku(identify ? parts : [...parts, row.id]);
    if (values.sku) return;
    values.sku = deriveSku(parts);
    if (isStockOnly) values.ifNew = 'skip';
  }

  private addImages({ values, ownImage }: ProductRow, family: FamilyFacts): void {
    const index = this.reader.layout.sources.get('images');
    if (index === undefined || !values.name) return;
    const own = JSON.parse(values.images ?? '[]') as string[];
    const all = new Set([...(ownImage ? [ownImage] : []), ...own, ...family.images]);
    values.images = this.reader.convert('images', [...all].slice(0, PRODUCT_LIMITS.images), index);
  }

  private settlePrice({ values, discount, isPriceOpen }: ProductRow): void {
    if (values.price) {
      if (discount) values.salePrice = discount(values.price);
      return;
    }
    if (!this.reader.layout.has('price')) return;
    const mayLackIt = isPriceOpen ?? (values.isActive === 'f' || this.system.allowsOpenPrices);
    values.ifNew ??= mayLackIt && (values.name ?? values.spareName) ? 'unpriced' : 'refuse';
  }
}
