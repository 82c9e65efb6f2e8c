import { Injectable, Scope } from '@nestjs/common';
import { LocationsService } from '../inventory/locations/locations.service.js';
import { StockWriter } from '../inventory/stock/stock-writer.service.js';
import { ChangeLog } from '../platform/changes/change-log.js';
import { Database } from '../platform/database/database.js';
import { RequestContext } from '../platform/request-context.js';
import { StoreService } from '../store/store.service.js';
import { ImportReport } from './import-report.js';
import { type ImportQuery, type ImportReportDto, parseOptionsOf } from './import.dto.js';
import { parseOnThread } from './parser-thread.js';
import type { ParseOptions, ParseSummary } from './parser/types.js';
import { StagingRepository } from './staging.repository.js';

export const IMPORT_TIME_LIMIT_MS = 30 * 60_000;
const ROWS_WORTH_NEW_STATISTICS = 1_000;

/** Runs one import. Each request, and each background job, gets an instance of its own. */
@Injectable({ scope: Scope.REQUEST })
export class ImportsService {
  /** Shared with the parser's thread, which counts its rows here. */
  private readonly progress = new Int32Array(new SharedArrayBuffer(4));

  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly locations: LocationsService,
    private readonly stock: StockWriter,
    private readonly store: StoreService,
    private readonly staging: StagingRepository,
  ) {}

  get rowsRead(): number {
    return Atomics.load(this.progress, 0);
  }

  /** All or nothing. A dry run takes the same way as far as the plan, but takes no lock and no id. */
  import(file: string, query: ImportQuery): Promise<ImportReportDto> {
    return this.database.transaction(() =>
      this.database.inBulk(IMPORT_TIME_LIMIT_MS, this.context.signal, async () => {
        const isForReal = !query.dryRun;
        const locationId = await this.locations.resolve(query.locationId);
        const summary = await this.stage(file, parseOptionsOf(query));
        const report = new ImportReport(summary);
        if (summary.fatal) throw report.toFailure();

        report.addRenamed(await this.staging.renameRepeats());
        report.addRepeated(await this.staging.removeRepeats());
        const isCountAtLocation = query.locationId !== undefined;
        if (isForReal) await this.staging.lockImports();
        await this.staging.match();
        const untouched = isForReal ? await this.staging.lockChanging(locationId, isCountAtLocation) : 0;
        report.addFaults(await this.staging.plan(locationId, isCountAtLocation, isForReal));
        report.counts = await this.staging.count();
        report.counts.unchanged += untouched;
        if (report.hasErrors && query.onError !== 'skip') throw report.toFailure();

        const changed = report.counts.created + report.counts.updated;
        if (isForReal && changed > 0) await this.apply(locationId);
        if (isForReal && changed >= ROWS_WORTH_NEW_STATISTICS) await this.store.refreshStatistics();
        return report.toDto();
      }),
    );
  }

  /** Reads the file a second time if its later rows showed that the first ones use another decimal mark. */
  private async stage(file: string, options: ParseOptions): Promise<ParseSummary> {
    const summary = await parseOnThread(file, options, (rows) => this.staging.stage(rows), this.progress);
    const { marksByColumn } = summary;
    return marksByColumn && !options.marksByColumn ? this.stage(file, { ...options, marksByColumn }) : summary;
  }

  private async apply(locationId: number): Promise<void> {
    const { staging } = this;
    await staging.writeProducts();
    await this.changes.recordBulk('product.created', staging.created, 'product');
    await this.changes.recordBulk('product.updated', staging.edited, 'product');
    await this.stock.bookImport(staging.stockChanges, staging.notLowBefore, locationId);
  }
}
