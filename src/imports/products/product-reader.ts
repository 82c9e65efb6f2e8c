import type { RecordReader } from '../parser/record-kind.js';
import { type Draft, type ParseOptions, quote } from '../parser/types.js';
import { UnusedColumns } from '../parser/unused-columns.js';
import { folded } from '../parser/vocabulary.js';
import { checkSkuLists, readImages, readOtherBarcodes } from './columns/codes-and-images.js';
import { readLots } from './columns/lots.js';
import { readOptions, readSizeAndColour } from './columns/options.js';
import { readSale } from './columns/sale.js';
import { readDefaultFlags, readState, readTax } from './columns/state.js';
import { readAvailability, readStock } from './columns/stock.js';
import { Families, type Kinship } from './families.js';
import { gramsIn } from './product-cells.js';
import { type ProductField, STORED_FIELDS, type StoredField } from './product-fields.js';
import { isGrossPrice } from './product-headers.js';
import type { ProductRow, ProductRowReader } from './product-row.js';
import { DERIVED_SKUS, NO_COST, NO_SALE_DATES, NO_STOCK } from './suspicions.js';
import { findSystem } from './systems/index.js';
import { INVENTRACK } from './systems/inventrack.js';
import type { Step, StepFactory, System } from './systems/system.js';

const GENERAL_STEPS = [
  readStock,
  readLots,
  readDefaultFlags,
  readAvailability,
  readState,
  readTax,
  readOptions,
  readSizeAndColour,
  readOtherBarcodes,
  checkSkuLists,
];
/** Another system's supplier ids and settings mean nothing here, so only our own spelling counts. */
const OWN_SPELLINGS = ['supplierId', 'tracking', 'allowBackorder', 'quantityStep'] as const;
const FAMILY = 'handle urlhandle';
const PARENT = 'parentsku parentid parentcode parentproduct parentproductid parentitem parentarticle';
const ID = 'id productid itemid articleid';
/** Where a system has none of the columns that it declares for these, what the usual names found is something else. */
const OFTEN_MISTAKEN = ['category', 'taxRate'];
const OPEN_PRICE = /^(?:variable|open|varies|tbd|poa|on request|auf anfrage|variabel|sur demande)$/i;

/** Reads a row of any product file: its fields' own columns first, then the columns that qualify them. */
export class ProductReader implements RecordReader {
  private readonly system: System;
  private readonly steps: Step[];
  private readonly columns: Record<'kind' | 'family' | 'parent' | 'id' | 'rowNumber' | 'weightUnit', number>;
  private readonly plainFields: [StoredField | 'supplier', number][];
  private readonly families: Families;
  private readonly unused?: UnusedColumns;
  private readonly gramsPerUnit?: string;
  private readonly seen = { derivedSku: false, stock: false, cost: false, sale: false };

  constructor(
    private readonly reader: ProductRowReader,
    options: ParseOptions,
  ) {
    const { layout, file } = reader;
    const system = (this.system = findSystem(layout));
    if (system.writesPoint) file.marks.expectsPoint = true;
    for (const [field, names] of Object.entries(system.columns ?? {}) as [ProductField, string][]) {
      const index = layout.indexOf(names);
      if (index >= 0 || OFTEN_MISTAKEN.includes(field) || names === '') layout.assign(field, index);
    }

    for (const field of OWN_SPELLINGS)
      if (layout.header.includes(field)) layout.assign(field, layout.header.indexOf(field));
    if (
      !layout.isMappedByHand('unit') &&
      layout.has('unit') &&
      layout.holdsNumbers(layout.fields.get('unit')!) &&
      system !== INVENTRACK
    )
      layout.assign('unit', -1);

    const parent = layout.useNamed(system.parent ?? PARENT);
    const unitInHeader = gramsIn(layout.headerOf('weightGrams') ?? '');
    this.gramsPerUnit = unitInHeader ?? system.gramsPerUnit ?? (layout.isMappedByHand('weightGrams') ? '1' : undefined);
    this.columns = {
      kind: layout.useNamed(system.kinds?.column),
      family: layout.useNamed(system.family ?? FAMILY),
      parent,
      id: layout.useNamed(system.id ?? (parent >= 0 ? ID : '')),
      rowNumber: layout.has('sku') || system.identify ? -1 : layout.useNamed(ID),
      weightUnit: unitInHeader || !layout.has('weightGrams') ? -1 : layout.useNamed('weightunit unitofweight'),
    };
    const stepOf = (factory?: StepFactory): Step | undefined => factory?.(reader, system, options);
    const factories =
      system === INVENTRACK
        ? [readStock, readLots, system.refine]
        : [...GENERAL_STEPS, system.refine, readImages, readSale];
    this.steps = factories.flatMap((factory) => stepOf(factory) ?? []);
    if (!layout.has('quantityInStock')) layout.assign('location', -1);
    this.plainFields = [...layout.fields].filter(
      (entry): entry is [StoredField, number] =>
        entry[0] === 'supplier' || (entry[0] in STORED_FIELDS && entry[0] !== 'quantityInStock'),
    );
    this.families = new Families(reader, system, options.hindsight?.records as Kinship | undefined);
    if (system !== INVENTRACK) this.unused = new UnusedColumns(reader);

    const price = layout.headerOf('price');
    if (
      price &&
      layout.has('sku') &&
      !layout.isMappedByHand('price') &&
      layout.kind.vocabulary.recognise(price)?.field === 'salePrice'
    ) {
      const advice = `If it holds offers, set map.salePrice=${quote(price)}.`;
      reader.warnOnce(
        `${quote(price)} was read as the price, as there is no other. ${advice}`,
        layout.fields.get('price'),
      );
    }
    if (price && isGrossPrice(price)) {
      reader.warnOnce(`${quote(price)} includes tax, but orders add a product's taxRate on top of its price.`, -1);
    }
  }

  read(): Draft[] {
    const { reader, columns } = this;
    const kind = folded(reader.text(columns.kind));
    const verdict = this.system.kinds?.patterns.find(([pattern]) => pattern.test(kind))?.[1] ?? 'product';
    if (typeof verdict === 'object') return reader.skip(verdict.skip);

    const row: ProductRow = {
      line: reader.row.line,
      role: verdict,
      values: {},
      familyKey: reader.text(columns.family),
      parentKey: '',
      id: reader.text(columns.id).replace(/[.,]0+$/, ''),
      options: [],
      images: [],
    };
    this.readFields(row);
    this.readIdentity(row);
    for (const step of this.steps) step(row);
    if (row.skip) return reader.skip(row.skip);
    row.hasFailed = reader.hasFailed;
    this.observe(row);
    return this.families.add(row);
  }

  finish(): Draft[] {
    return this.families.finish();
  }

  review(): Kinship | undefined {
    const { reader, unused, seen } = this;
    const { layout } = reader;
    if (!unused) return undefined;
    if (seen.derivedSku) unused.warn(DERIVED_SKUS);
    if (!seen.stock) unused.warn(NO_STOCK);
    if (!seen.cost && layout.has('price')) unused.warn(NO_COST);
    if (seen.sale && !layout.has('saleEnds') && !layout.sources.has('saleEnds')) unused.warn(NO_SALE_DATES);
    const guess = reader.file.marks.findGuessAmongWholeNumbers(layout.headerOf('quantityInStock') ?? '');
    if (guess) {
      const message = `${quote(guess.cell)} was read as ${guess.value}, as the file's other numbers suggest. If that is wrong, write it without a separator.`;
      reader.warnOnce(message, layout.fields.get('quantityInStock'), guess.line);
    }
    return this.families.review();
  }

  private readFields(row: ProductRow): void {
    const { reader, system } = this;
    const { values } = row;
    const unit = reader.text(this.columns.weightUnit);
    reader.gramsPerUnit = (unit && gramsIn(unit)) || this.gramsPerUnit;
    for (const [field, index] of this.plainFields) {
      if (field === 'price' && OPEN_PRICE.test(reader.text(index))) row.isPriceOpen = true;
      else values[field] = reader.read(field, index);
    }
    if (system.escapesCommas) values.category &&= values.category.replaceAll('\\,', ',');
    if (!reader.layout.has('name') && !system.identify) values.spareName = values.description ?? undefined;
    if (this.unused && !reader.file.isJson && /[\r\n]/.test(`${values.sku}${values.name}`)) {
      const message = 'The name or SKU has several lines. If it took in further rows, a quote is astray.';
      reader.warnAt(reader.layout.fields.get('name'), message);
    }
  }

  private readIdentity(row: ProductRow): void {
    const { reader, columns } = this;
    if (columns.rowNumber >= 0) {
      row.rowNumber = reader.text(columns.rowNumber).replace(/[.,]0+$/, '');
      // A mere row number would name another product in the next file.
      if (/\D/.test(row.rowNumber)) row.values.sku = reader.read('sku', columns.rowNumber);
    }
    const parentKey = reader.text(columns.parent).replace(/^(\d+)[.,]0+$/, '$1');
    if (row.role !== 'product' || ['', '0', row.values.sku, row.id].includes(parentKey)) return;
    Object.assign(row, { role: 'variant', parentKey });
  }

  private observe({ role, values }: ProductRow): void {
    const { seen } = this;
    this.unused?.observe();
    seen.derivedSku ||= !values.sku && (role === 'product' || role === 'variant');
    seen.stock ||= (values.quantityInStock ?? '0') !== '0' || values.counts !== undefined;
    seen.cost ||= (values.cost ?? '0') !== '0';
    seen.sale ||= !!values.salePrice && this.reader.layout.has('salePrice');
  }
}
