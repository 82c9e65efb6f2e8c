import type { ProductDto } from '../../catalogue/products/product.dto.js';
import type { LotDto } from '../../inventory/lots/lot.dto.js';
import type { Currency } from '../../platform/numbers/currency.js';
import { OWN_LOT_IDENTIFIER } from '../scanning/gs1.js';
import { isGtin } from '../scanning/gtin.js';

/** A barcode, in the terms of bwip-js. */
export interface Barcode {
  bcid: string;
  text: string;
}

/** What a label says. label-layout.ts decides where. */
export interface Label {
  title: string;
  details: string[];
  /** Bars, which any scanner reads. They are used if they fit. */
  bars?: Barcode;
  /** The same as a square, which needs a camera or a 2D scanner. */
  square: Barcode;
  /** The code in writing. */
  caption: string;
  /** With a fixed date, the same label gives the same bytes. */
  createdAt: Date;
}

const RETAIL_SYMBOLS = new Map([
  [8, 'ean8'],
  [12, 'upca'],
  [13, 'ean13'],
]);
/** GS1's characters, without the brackets that would be taken for an identifier. */
const GS1_TEXT = /^[!"%&'*+,\-./0-9:;<=>?A-Z_a-z]{1,20}$/;

export function productLabel(product: ProductDto, currency: Currency): Label {
  const { name, sku, barcode, price, salePrice, unit, updatedAt } = product;
  const text = barcode?.trim() || sku;
  const bcid = (isGtin(text) && RETAIL_SYMBOLS.get(text.length)) || 'code128';
  const amount = salePrice ?? price;
  return {
    title: name,
    details: [
      `${amount.toFixed(Math.max(currency.places, amount.places))} ${currency.code}${unit ? ` / ${unit}` : ''}`,
      sku,
    ],
    bars: /^[ -~]+$/.test(text) ? { bcid, text } : undefined,
    square: { bcid: 'qrcode', text },
    caption: text,
    createdAt: updatedAt,
  };
}

/** Where the product has no GTIN or GS1 cannot hold the lot's code, the lot's id stands in for both. */
export function lotLabel(
  { name, sku, barcode, tracking }: ProductDto,
  { id, code, expiresOn, createdAt }: LotDto,
): Label {
  const gtin = barcode && isGtin(barcode) && GS1_TEXT.test(code) ? barcode.padStart(14, '0') : undefined;
  // Two digits cannot say a year that is further off.
  const isNear = expiresOn !== null && Math.abs(Number(expiresOn.slice(0, 4)) - new Date().getUTCFullYear()) < 49;
  const elements = [
    gtin ? ['01', gtin] : [OWN_LOT_IDENTIFIER, `LOT${id}`],
    ...(isNear ? [['17', expiresOn.slice(2).replaceAll('-', '')]] : []),
    ...(GS1_TEXT.test(code) ? [[tracking === 'serial' ? '21' : '10', code]] : []),
  ];
  const text = elements.map(([identifier, value]) => `(${identifier})${value}`).join('');
  return {
    title: name,
    details: [`${tracking === 'serial' ? 'Serial' : 'Lot'} ${code}`, expiresOn ? `Expires ${expiresOn}` : sku],
    bars: { bcid: 'gs1-128', text },
    square: { bcid: 'gs1datamatrix', text },
    caption: text,
    createdAt,
  };
}
