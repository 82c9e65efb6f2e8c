import type { RowReader } from '../row-reader.js';
import type { Draft } from '../types.js';
import { deriveSku, type Dialect } from './dialect.js';

/** A product to a row: anybody's spreadsheet, PrestaShop's export, and our own. */
export class PlainDialect implements Dialect {
  private readonly idColumn: number;

  constructor(private readonly reader: RowReader) {
    const { layout, marks } = reader;
    const isOurs = layout.indexOf('quantityavailable') >= 0 && layout.indexOf('isonsale') >= 0;
    const isPrestaShop = layout.indexOf('pricetaxexcludedorpricetaxincluded', 'taxrulesid') >= 0;
    if (isOurs || isPrestaShop) marks.expectsPoint = true;
    if (isPrestaShop) {
      layout.prefer('cost', 'wholesaleprice');
      reader.gramsPerUnit ??= '1000';
    }
    this.idColumn = layout.has('sku') ? -1 : layout.use('id', 'productid', 'itemid', 'articleid');
  }

  read(line: number): Draft[] {
    const { reader } = this;
    const values = reader.values();
    if (reader.hasFailed) return [];
    const draft: Draft = { line, values };
    if (!values.sku) {
      if (!values.name) return reader.fail('The row has neither a SKU nor a name.', null) ?? [];
      const id = reader.text(this.idColumn).replace(/[.,]0+$/, '');
      const identity = [values.name, values.options === '{}' ? '' : (values.options ?? ''), id];
      values.sku = deriveSku(identity);
      if (values.barcode) draft.spareSku = deriveSku([...identity, values.barcode]);
    } else if (!reader.layout.has('name') && values.description) {
      draft.spareName = values.description;
    }
    return [draft];
  }
}
