import { Injectable } from '@nestjs/common';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { BulkStockService } from '../../inventory/stock/bulk-stock.service.js';
import { OPENING_LOT } from '../../inventory/stock/tracking.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { TimeZone } from '../../platform/validation/time.js';
import type { ImportReport } from '../import-report.js';
import type { ImportTarget } from '../import-target.js';
import type { ProductImportQuery } from '../import.dto.js';
import { type ParseOptions, quote } from '../parser/types.js';
import { STAGED_PRODUCT } from './product-fields.js';
import { ProductLotsRepository } from './product-lots.repository.js';
import { ProductPlanRepository, type RowFault } from './product-plan.repository.js';
import { ProductRowsRepository } from './product-rows.repository.js';

const SUPPLIER_ID_BIT = 1 << Object.keys(STAGED_PRODUCT).indexOf('supplierId');

const LOT_FAULTS = {
  is_kit: ['quantityInStock', 'is a kit, and has neither stock nor lots of its own. Import its components.'],
  has_stock: ['tracking', 'has stock, so a file cannot change its tracking. Edit the product first.'],
  untracked_lots: ['trackInventory', 'cannot have lots without it.'],
  lot_required: [
    'lot',
    'gets more stock, which needs a lot or serial number. Add that column, or name it with map.lot=<column>.',
  ],
  serial_twice: ['quantityInStock', 'would have a serial number in stock other than once.'],
  off_step: ['quantityInStock', 'would have a quantity that is no multiple of its quantityStep.'],
} as const;

function describeFault({ fault, sku, change, available }: RowFault, report: ImportReport): [string, string] {
  if (fault === 'product_in_use') return ['trackInventory', `${quote(sku)} cannot change it while on an open order.`];
  if (fault === 'insufficient_stock') {
    const [taken, free] = [change.negated().toString(), available.toString()];
    return ['quantityInStock', `This takes ${taken} of ${quote(sku)} from a location with ${free} unreserved.`];
  }
  if (fault !== 'no_name' && fault !== 'no_price')
    return [LOT_FAULTS[fault][0], `${quote(sku)} ${LOT_FAULTS[fault][1]}`];
  const field = fault === 'no_name' ? 'name' : 'price';
  report.noteLacking(field);
  return [field, `No product has the SKU ${quote(sku)}, and a new one needs a ${field}.`];
}

const hasLots = (report: ImportReport): boolean =>
  ['lot', 'serialNumber', 'tracking'].some((field) => report.hasColumn(field));

@Injectable()
export class ProductTarget implements ImportTarget {
  constructor(
    private readonly changes: ChangeLog,
    private readonly zone: TimeZone,
    private readonly locations: LocationsService,
    private readonly stock: BulkStockService,
    private readonly rows: ProductRowsRepository,
    private readonly lots: ProductLotsRepository,
    private readonly plans: ProductPlanRepository,
  ) {}

  async describeStore({ locationId }: ProductImportQuery): Promise<Partial<ParseOptions>> {
    const fallbackId = await this.locations.resolve(locationId);
    const now = new Date();
    const zoneOffsetMs = now.getTime() - (await this.zone.place(now)).getTime();
    return { locations: { all: await this.locations.listNames(), fallbackId }, zoneOffsetMs };
  }

  async plan(report: ImportReport, query: ProductImportQuery): Promise<void> {
    const { rows, plans } = this;
    const locationId = await this.locations.resolve(query.locationId);
    const place = { locationId, isCountAtLocation: query.locationId !== undefined };
    await this.reduceRows(report, locationId);
    await this.linkSuppliers(report);
    await rows.match();
    if (hasLots(report)) await this.lots.match();
    const otherLocationIds = [...(await rows.listLocationIds()), ...(await this.lots.listLocationIds())];
    for (const id of otherLocationIds) await this.locations.resolve(id);
    await this.warnOfWhatStays(report, locationId);
    report.preview = await plans.preview(place);

    const untouched = query.dryRun ? 0 : await plans.lockChanging(place);
    await plans.create(place, !query.dryRun);
    report.add('skips', await plans.removeUnknown(), () => [
      'sku',
      'The row has no SKU and names no product, and was skipped.',
    ]);
    report.add('errors', await plans.removeFaulty(), (row) => describeFault(row, report));
    report.add('warnings', await plans.findNewSuppliers(), ({ name }) => [
      'supplier',
      `${quote(name)} is a new supplier.`,
    ]);
    report.counts = await plans.count();
    report.counts.unchanged += untouched;
  }

  async apply(query: ProductImportQuery): Promise<void> {
    const { plans } = this;
    if (await plans.createSuppliers()) {
      await this.changes.recordBulk('supplier.created', plans.newSuppliers, 'supplier');
      await this.changes.noteBulk('supplier', plans.supplierHistory);
    }
    await this.changes.noteBulk('product', plans.history);
    await plans.writeProducts();
    await this.changes.recordBulk('product.created', plans.created, 'product');
    await this.changes.recordBulk('product.updated', plans.edited, 'product');
    const redated = await this.lots.redate();
    await this.changes.recordBulk('lot.updated', redated.events, 'product');
    await this.changes.noteBulk('lot', redated.history);

    const locationId = await this.locations.resolve(query.locationId);
    const byLocation = new Map([[locationId, plans.changes]]);
    for (const id of await this.rows.listLocationIds()) byLocation.set(id, plans.changesAt(id));
    const { moved, notLowBefore } = plans;
    await this.stock.bookImport({
      changes: byLocation,
      lotChanges: this.lots.changes(locationId),
      moved,
      notLowBefore,
    });
  }

  /** Leaves one row for each SKU. */
  private async reduceRows(report: ImportReport, locationId: number): Promise<void> {
    const { rows } = this;
    await rows.analyze();
    if (report.hasColumn('options')) await rows.keepFormerSkus();
    report.add('warnings', await rows.renameRepeats(), ({ sku, firstLine, newSku }) => [
      'sku',
      `Line ${firstLine} has the SKU ${quote(sku)} too, so this variant got the SKU ${quote(newSku)}.`,
    ]);
    await this.lots.createTable();
    if (hasLots(report)) await this.takeLots(report, locationId);
    if (report.hasColumn('location')) {
      report.add('skips', await rows.mergeLocationRows(), ({ firstLine }) => [
        'location',
        `The row has the count at a further location, and was read as part of line ${firstLine}.`,
      ]);
    }
    if (hasLots(report)) await this.lots.dropRepeats();
    report.add('errors', await rows.removeRepeats(), ({ sku, firstLine, line }) => [
      'sku',
      `Lines ${firstLine} and ${line} have the same SKU, ${quote(sku)}.`,
    ]);
  }

  private async takeLots(report: ImportReport, locationId: number): Promise<void> {
    const { lots } = this;
    report.add('errors', await lots.removeRepeats(), ({ code, firstLine, line }) => [
      'lot',
      `Lines ${firstLine} and ${line} count the same lot or serial number, ${quote(code)}.`,
    ]);
    report.add('warnings', await lots.startTracking(), ({ sku }) => [
      'lot',
      `${quote(sku)} is new and has a lot, so it tracks lots. To import plain stock, set map.lot=.`,
    ]);
    report.add('warnings', await lots.openLots(), ({ sku }) => [
      'lot',
      `The stock of ${quote(sku)} has no lot, and went into the lot ${OPENING_LOT}.`,
    ]);
    report.add('warnings', await lots.takeCounts(locationId), ({ sku }) => [
      'lot',
      `The lots of ${quote(sku)} were left out, as it does not track them or the row has no count.`,
    ]);
    report.add('skips', await lots.mergeRows(), ({ firstLine }) => [
      'lot',
      `The row has the count of a further lot, and was read as part of line ${firstLine}.`,
    ]);
  }

  private async warnOfWhatStays(report: ImportReport, locationId: number): Promise<void> {
    const { rows } = this;
    report.add('warnings', await rows.findStockElsewhere(locationId), ({ sku, location }) => [
      'quantityInStock',
      `${quote(sku)} keeps its stock at ${quote(location)}, for which the file has no count.`,
    ]);
    report.add('warnings', await rows.findOutdatedEchoes(), ({ sku }) => [
      'quantityInStock',
      `The stock of ${quote(sku)} has changed since this export, and was left as it is. To set it back, set map.quantityInStock=quantityInStock.`,
    ]);
    report.add('warnings', await rows.findNewKits(), ({ sku }) => [
      'sku',
      `${quote(sku)} was a kit. A file cannot name components, so set them again.`,
    ]);
    report.add('warnings', await rows.findUnpriced(), ({ sku }) => [
      'price',
      `${quote(sku)} has no fixed price, so it is inactive, at a price of 0.`,
    ]);
  }

  private async linkSuppliers(report: ImportReport): Promise<void> {
    if (report.hasColumn('supplierId')) {
      report.add('warnings', await this.rows.dropUnknownSupplierIds(), ({ supplierId }) => [
        'supplierId',
        `There is no supplier ${supplierId}, so the product's supplier was left as it is.`,
      ]);
    }
    if (report.hasColumn('supplier')) await this.rows.matchSuppliers(SUPPLIER_ID_BIT);
  }
}
