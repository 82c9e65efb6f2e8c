import type { RowReader } from '../row-reader.js';
import type { Draft } from '../types.js';
import { deriveSku, type Dialect } from './dialect.js';

const OPTION_COLUMNS = [
  ['size', 'große', 'grosse', 'groesse', 'taille', 'talla', 'taglia'],
  ['colour', 'color', 'farbe', 'couleur', 'colore'],
];

/** A product to a row: anybody's spreadsheet, PrestaShop's export, and our own. */
export class PlainDialect implements Dialect {
  private readonly isOurs: boolean;
  private readonly idColumn: number;
  private readonly optionColumns: number[];

  constructor(private readonly reader: RowReader) {
    const { layout, marks } = reader;
    this.isOurs = layout.indexOf('quantityavailable') >= 0 && layout.indexOf('isonsale') >= 0;
    const isPrestaShop = layout.indexOf('pricetaxexcludedorpricetaxincluded', 'taxrulesid') >= 0;
    if (this.isOurs || isPrestaShop) marks.expectsPoint = true;
    if (isPrestaShop) {
      layout.prefer('cost', 'wholesaleprice');
      reader.gramsPerUnit ??= '1000';
    }
    this.idColumn = layout.has('sku') ? -1 : layout.use('id', 'productid', 'itemid', 'articleid');
    const hasOwnOptions = layout.has('options') || layout.isMappedByHand('options');
    this.optionColumns = hasOwnOptions
      ? []
      : OPTION_COLUMNS.map((names) => layout.use(...names)).filter((index) => index >= 0);
  }

  read(line: number): Draft[] {
    const { reader } = this;
    const { header, fields } = reader.layout;
    const values = reader.values();
    const options = this.optionColumns.map((index) => [header[index], reader.text(index)]).filter(([, value]) => value);
    if (options.length > 0)
      values.options = reader.convert('options', Object.fromEntries(options), this.optionColumns[0]!);
    const id = reader.text(this.idColumn).replace(/[.,]0+$/, '');
    // A mere row number would name another product in the next file.
    if (/\D/.test(id)) values.sku = reader.read('sku', this.idColumn);
    if (reader.hasFailed) return [];

    if (!this.isOurs && !reader.isJson && /[\r\n]/.test(`${values.sku}${values.name}`)) {
      reader.warnAt(
        fields.get('name'),
        'The name or SKU has several lines. If it took in further rows, a quote is astray.',
      );
    }
    if (values.sku)
      return [{ line, values, spareName: fields.has('name') ? undefined : (values.description ?? undefined) }];
    if (!values.name) return reader.fail('The row has neither a SKU nor a name.', null) ?? [];
    values.sku = deriveSku([
      values.name,
      values.options === '{}' ? '' : (values.options ?? ''),
      id,
      values.barcode ?? '',
    ]);
    return [{ line, values }];
  }
}
