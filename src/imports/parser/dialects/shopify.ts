import { PRODUCT_LIMITS } from '../../../catalogue/products/product-limits.js';
import { Decimal } from '../../../platform/numbers/decimal.js';
import type { Layout } from '../layout.js';
import type { RowReader } from '../row-reader.js';
import type { Draft, Values } from '../types.js';
import { deriveSku, type Dialect } from './dialect.js';

/** More variants than Shopify allows a product. The limit bounds what waits in memory. */
const MAX_WAITING = 2_500;

/** Shopify's name for a product. Only its first row states what its variants share. */
interface Family {
  handle: string;
  shared: Values;
  optionNames: string[];
  images: Set<string>;
  variants: { draft: Draft; image?: string }[];
}

export const isShopify = (layout: Layout): boolean =>
  layout.indexOf('handle', 'urlhandle') >= 0 && layout.indexOf('variantprice', 'variantsku', 'option1value') >= 0;

/** Each priced row is a product. The other rows only add images to the rows around them. */
export class ShopifyDialect implements Dialect {
  private readonly columns;
  private family?: Family;

  constructor(private readonly reader: RowReader) {
    const { layout } = reader;
    reader.marks.expectsPoint = true;
    layout.prefer('category', 'type');
    layout.prefer('group', 'handle', 'urlhandle');
    this.columns = {
      handle: layout.use('handle', 'urlhandle'),
      status: layout.use('status'),
      published: layout.use('published', 'publishedononlinestore'),
      compareAt: layout.use('variantcompareatprice', 'compareatprice'),
      tracker: layout.use('variantinventorytracker', 'inventorytracker'),
      image: layout.use('imagesrc', 'productimageurl'),
      variantImage: layout.use('variantimage', 'variantimageurl'),
      options: [1, 2, 3].map((n) => ({ name: layout.use(`option${n}name`), value: layout.use(`option${n}value`) })),
    };
  }

  read(line: number): Draft[] {
    const { reader, columns } = this;
    const handle = reader.text(columns.handle);
    const values = reader.values();
    const isSameFamily = handle !== '' && handle === this.family?.handle;
    const done = isSameFamily && this.family!.variants.length < MAX_WAITING ? [] : this.finish();
    const family = (this.family = isSameFamily ? this.family! : this.startFamily(handle, values));

    const imageAt = (index: number): string | undefined => {
      const image = reader.text(index);
      return image && reader.convert('images', [image], index) ? image : undefined;
    };
    const image = imageAt(columns.image);
    if (image && family.images.size < PRODUCT_LIMITS.images - 1) family.images.add(image);
    if (values.price || values.sku) {
      const variant = { draft: this.readVariant(line, values, family), image: imageAt(columns.variantImage) };
      if (!reader.hasFailed) family.variants.push(variant);
    }
    return done;
  }

  finish(): Draft[] {
    const { variants = [], images = [] } = this.family ?? {};
    return variants.splice(0).map(({ draft, image }) => {
      const list = [...new Set([...(image ? [image] : []), ...images])];
      if (this.columns.image >= 0 && draft.values.name) draft.values.images ??= JSON.stringify(list);
      return draft;
    });
  }

  private startFamily(handle: string, { name, description, category }: Values): Family {
    const { reader, columns } = this;
    const status = reader.text(columns.status).toLowerCase();
    const published = reader.text(columns.published) ? reader.read('isActive', columns.published) : undefined;
    const isActive = status ? (status === 'draft' || status === 'archived' ? 'f' : 't') : published;
    const optionNames = columns.options.map((option, index) => reader.text(option.name) || `Option ${index + 1}`);
    // A row that has strayed from its product's first row must not clear what that one states.
    const shared = name ? { name, description, category, isActive } : { description: undefined, category: undefined };
    return { handle, shared, optionNames, images: new Set(), variants: [] };
  }

  private readVariant(line: number, own: Values, { handle, shared, optionNames }: Family): Draft {
    const { reader, columns } = this;
    const options = columns.options
      .map((option, index) => [optionNames[index]!, reader.text(option.value)] as const)
      .filter(([, value]) => value !== '' && value !== 'Default Title');
    const labels = options.map(([, value]) => value);
    const nameOf = (title: string): string => [title, labels.join(' / ')].filter(Boolean).join(' - ');
    const derivedSku = deriveSku([handle || (shared.name ?? ''), ...labels]);

    const values: Values = { ...own, ...shared, sku: own.sku ?? derivedSku };
    if (shared.name) values.name = reader.convert('name', nameOf(shared.name), reader.layout.fields.get('name')!);
    if (columns.options[0]!.value >= 0) {
      values.options = reader.convert('options', Object.fromEntries(options), columns.options[0]!.value);
    }
    if (columns.compareAt >= 0 && own.price) Object.assign(values, this.readPrices(own.price));
    // Shopify sells an untracked product without limit. One that has a count all the same is tracked here.
    if (columns.tracker >= 0) {
      const isTracked = reader.text(columns.tracker) !== '' || (own.quantityInStock ?? '0') !== '0';
      values.trackInventory ??= isTracked ? 't' : 'f';
    }
    return { line, values, spareSku: derivedSku, spareName: shared.name ? undefined : nameOf(handle) };
  }

  /** Shopify's price is what the buyer pays, and its compare-at price the usual one. */
  private readPrices(paid: string): Values {
    const usual = this.reader.read('salePrice', this.columns.compareAt);
    const isOnSale = usual && Decimal.of(usual).exceeds(Decimal.of(paid));
    return isOnSale ? { price: usual, salePrice: paid } : { price: paid, salePrice: null };
  }
}
