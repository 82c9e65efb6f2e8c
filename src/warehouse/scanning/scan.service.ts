import { Injectable } from '@nestjs/common';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import type { ProductDto } from '../../catalogue/products/product.dto.js';
import { LotsService } from '../../inventory/lots/lots.service.js';
import { Conflict, Failure } from '../../platform/failures.js';
import { Decimal, MAX_PLACES } from '../../platform/numbers/decimal.js';
import { type Gs1Code, looksLikeGs1, parseGs1 } from './gs1.js';
import { hasGtinLength, isGtin, spellingsOf, wrongCheckDigit } from './gtin.js';
import type { ScanDto } from './scan.dto.js';

const MAX_NAMED = 10;
/** Some scanners say first what kind of barcode they read. */
const SYMBOLOGY = /^\][A-Za-z]\d/;
const UNITS_IN_A_KILOGRAM = new Map([
  ['kg', Decimal.ONE],
  ['g', Decimal.of(1000)],
]);

const nothingMatches = (detail: string): Failure => new Failure('not_found', 'not_found', detail);

@Injectable()
export class ScanService {
  constructor(
    private readonly catalogue: CatalogueService,
    private readonly lots: LotsService,
  ) {}

  /** What is stored under the very code comes first, since a SKU or a serial number may look like GS1. */
  async scan(sent: string): Promise<ScanDto> {
    const [whole, code] = [sent.trim(), sent.trim().replace(SYMBOLOGY, '')];
    const [ids, serials] = await Promise.all([
      this.catalogue.findIdsByCode(code, spellingsOf(code), MAX_NAMED),
      this.lots.findSerials(code, MAX_NAMED),
    ]);
    const matches = [...ids, ...serials.map(({ productId }) => productId)];
    if (matches.length > 0) {
      const [product, [serial]] = [await this.theOnly(matches, code), serials];
      return {
        product,
        lotCode: serial?.code ?? null,
        expiresOn: serial?.expiresOn ?? null,
        quantity: serial ? Decimal.ONE : null,
      };
    }
    if (looksLikeGs1(whole)) return this.scanGs1(parseGs1(whole, new Date().getUTCFullYear()));
    const cause = hasGtinLength(code) && !isGtin(code) ? ` ${wrongCheckDigit(code)}` : '';
    throw nothingMatches(`No SKU, barcode or serial number is ${code}.${cause}`);
  }

  private async scanGs1({
    gtin,
    lotId,
    lotCode,
    serialNumber,
    expiresOn,
    count,
    kilograms,
  }: Gs1Code): Promise<ScanDto> {
    const own = lotId && !gtin ? await this.lots.find(lotId) : undefined;
    const ids = gtin
      ? await this.catalogue.findIdsByCode(undefined, spellingsOf(gtin), MAX_NAMED)
      : own
        ? [own.productId]
        : [];
    if (ids.length === 0)
      throw nothingMatches(gtin ? `No product has the barcode ${gtin}.` : 'The code names no product.');

    const product = await this.theOnly(ids, gtin ?? '');
    const isSerial = product.tracking === 'serial';
    const code = own?.code ?? (isSerial ? (serialNumber ?? lotCode) : (lotCode ?? serialNumber)) ?? null;
    const lot = own ?? (code === null ? undefined : await this.lots.findByCode(product.id, code));
    const perKilogram = UNITS_IN_A_KILOGRAM.get(product.unit?.toLowerCase() ?? '');
    const weighed = perKilogram && kilograms?.times(perKilogram).round(MAX_PLACES);
    return {
      product,
      lotCode: code,
      expiresOn: expiresOn ?? lot?.expiresOn ?? null,
      quantity: weighed ?? count ?? (isSerial && code ? Decimal.ONE : null),
    };
  }

  private async theOnly(productIds: number[], code: string): Promise<ProductDto> {
    const products = await Promise.all([...new Set(productIds)].map((id) => this.catalogue.lookUp(id).value));
    if (products.length === 1) return products[0]!;
    throw new Conflict(
      'ambiguous_code',
      `Several products match ${code}: ${products.map(({ sku }) => sku).join(', ')}.`,
    );
  }
}
