import type { CreateProductDto } from '../../catalogue/products/product.dto.js';
import type { CreateCustomerDto } from '../../customers/customer.dto.js';
import type { Currency } from '../../platform/numbers/currency.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { checkDigitOf } from '../../warehouse/scanning/gtin.js';

/** Category, article, usual price and weight in grams. Neighbours are what people buy together. */
const ARTICLES: [string, string, number, number][] = [
  ['Kitchen', 'Kettle', 45, 1100],
  ['Kitchen', 'Teapot', 32, 750],
  ['Kitchen', 'Mug', 12, 340],
  ['Kitchen', 'Frying Pan', 58, 1400],
  ['Office', 'Notebook', 9, 220],
  ['Office', 'Fountain Pen', 38, 30],
  ['Office', 'Desk Lamp', 64, 1600],
  ['Outdoor', 'Backpack', 89, 900],
  ['Outdoor', 'Flask', 27, 380],
  ['Outdoor', 'Lantern', 34, 520],
  ['Garden', 'Trowel', 14, 260],
  ['Garden', 'Watering Can', 24, 800],
  ['Garden', 'Planter', 19, 1900],
  ['Home', 'Blanket', 72, 1300],
  ['Home', 'Cushion', 29, 450],
  ['Home', 'Candle', 16, 300],
];
const RANGES = ['Alder', 'Bracken', 'Cove', 'Dune', 'Ember', 'Fjord', 'Glen', 'Heath', 'Isle', 'Juniper', 'Kestrel'];
const COLOURS = ['Slate', 'Moss', 'Sand'];
const TRADES = ['Café', 'Stores', 'Hotel', 'Studio', 'Outfitters', 'Books', 'Bakery', 'Interiors'];
const TOWNS = [
  ['Portland', '97204', 'US'],
  ['Leeds', 'LS1 4DY', 'GB'],
  ['Köln', '50667', 'DE'],
  ['Lyon', '69002', 'FR'],
  ['Toronto', 'M5V 2T6', 'CA'],
] as const;

export const SUPPLIERS = [
  { name: 'Harbour Wholesale', leadTimeDays: 5 },
  { name: 'Upland Workshops', leadTimeDays: 21 },
];

const cycle = <T>(choices: readonly T[], index: number): T => choices[index % choices.length]!;

/** An EAN-13 of the range that shops may use for themselves. */
export function barcodeOf(index: number): string {
  const digits = `20${String(index + 1).padStart(10, '0')}`;
  return `${digits}${checkDigitOf(`${digits}0`)}`;
}

/** Makes up a homeware shop. It is seeded, so every run makes the same one. */
export class SampleShop {
  private state = 20_240_229;

  constructor(
    private readonly currency: Currency,
    private readonly supplierIds: number[],
  ) {}

  /** A whole number from 0 to just under `limit`. */
  random(limit: number): number {
    this.state = (this.state * 48_271) % 2_147_483_647;
    return Math.floor((this.state / 2_147_483_647) * limit);
  }

  product(index: number): CreateProductDto {
    const model = Math.floor(index / COLOURS.length);
    const range = Math.floor(model / ARTICLES.length);
    const [category, article, usualPrice, weightGrams] = cycle(ARTICLES, model);
    const series = range < RANGES.length ? '' : ` ${Math.floor(range / RANGES.length) + 1}`;
    const group = `${cycle(RANGES, range)}${series} ${article}`;
    const colour = cycle(COLOURS, index);
    const price = Decimal.of(usualPrice + (range % 7) * 2).minus(Decimal.of('0.05'));
    const share = (fraction: string): Decimal => this.currency.round(price.times(Decimal.of(fraction)));
    return {
      sku: this.skuOf(index),
      name: `${group}, ${colour}`,
      barcode: barcodeOf(index),
      description: `The ${group} in ${colour.toLowerCase()}.`,
      category,
      group,
      options: { Colour: colour },
      price: share('1'),
      salePrice: model % 9 === 8 ? share('0.8') : null,
      cost: share('0.55'),
      supplierId: cycle(this.supplierIds, range),
      taxRate: Decimal.of('0.2'),
      weightGrams,
      reorderLevel: Decimal.of(10),
      quantityInStock: Decimal.of(index % 17 === 16 ? this.random(10) : 60 + this.random(240)),
    };
  }

  skuOf(index: number): string {
    return `HW-${String(index + 1).padStart(6, '0')}`;
  }

  customer(index: number): CreateCustomerDto {
    const [city, postalCode, country] = cycle(TOWNS, index);
    const reference = `C-${String(index + 1).padStart(4, '0')}`;
    return {
      name: `${cycle(RANGES, index)} ${cycle(TRADES, index)}`,
      reference,
      email: `${reference.toLowerCase()}@example.com`,
      address: { line1: `${1 + this.random(120)} Market Street`, city, postalCode, country },
    };
  }

  /** One to four neighbouring articles. Products early in the catalogue sell best. */
  basket(productCount: number): { sku: string; quantity: Decimal }[] {
    const first = this.random(this.random(productCount) + 1);
    return Array.from({ length: 1 + this.random(4) }, (_, line) => ({
      sku: this.skuOf((first + line * COLOURS.length) % productCount),
      quantity: Decimal.of(1 + this.random(3)),
    }));
  }
}
