import { Injectable, Scope } from '@nestjs/common';
import { Database } from '../platform/database/database.js';
import { RequestContext } from '../platform/request-context.js';
import { StoreService } from '../store/store.service.js';
import { CustomerTarget, SupplierTarget } from './contacts/contact-target.js';
import { ImportReport } from './import-report.js';
import type { ImportTarget } from './import-target.js';
import { type ImportQuery, type ImportReportDto, parseOptionsOf } from './import.dto.js';
import { parseOnThread } from './parser-thread.js';
import type { ParseOptions, ParseSummary } from './parser/types.js';
import { ProductTarget } from './products/product-target.js';
import { RECORD_KINDS, type TargetName } from './record-kinds.js';
import { StagingRepository } from './staging.repository.js';

export const IMPORT_TIME_LIMIT_MS = 30 * 60_000;
/** Orders wait while statistics are taken, which would be most of the time of a daily restock. */
const WORTH_NEW_STATISTICS = { created: 1_000, updated: 20_000 };

/** Runs one import: parse, stage, plan, apply. Each request, and each background job, gets an instance of its own. */
@Injectable({ scope: Scope.REQUEST })
export class ImportsService {
  /** Shared with the parser's thread, which counts its rows here. */
  private readonly progress = new Int32Array(new SharedArrayBuffer(4));
  private readonly targets: Record<TargetName, ImportTarget>;

  constructor(
    private readonly database: Database,
    private readonly context: RequestContext,
    private readonly store: StoreService,
    private readonly staging: StagingRepository,
    products: ProductTarget,
    customers: CustomerTarget,
    suppliers: SupplierTarget,
  ) {
    this.targets = { products, customers, suppliers };
  }

  get rowsRead(): number {
    return Atomics.load(this.progress, 0);
  }

  /** All or nothing. A dry run takes the same way as far as the plan, but takes no lock and no id. */
  import(name: TargetName, file: string, query: ImportQuery): Promise<ImportReportDto> {
    const target = this.targets[name];
    return this.database.transaction(() =>
      this.database.inBulk(IMPORT_TIME_LIMIT_MS, this.context.signal, async () => {
        const options = { ...parseOptionsOf(name, query), ...(await target.describeStore?.(query)) };
        const summary = await this.stage(name, file, options);
        const report = new ImportReport(summary);
        if (summary.fatal) throw report.toFailure();

        if (!query.dryRun) await this.staging.lockImports();
        await target.plan(report, query);
        if (report.hasErrors && query.onError !== 'skip') throw report.toFailure();

        const { created, updated } = report.counts;
        if (query.dryRun || created + updated === 0) return report.toDto();
        await target.apply(query);
        if (created >= WORTH_NEW_STATISTICS.created || updated >= WORTH_NEW_STATISTICS.updated)
          await this.store.refreshStatistics();
        return report.toDto();
      }),
    );
  }

  /** Reads the file a second time if its later rows showed how the first ones are meant. */
  private async stage(target: TargetName, file: string, options: ParseOptions): Promise<ParseSummary> {
    const input = { target, file, options, progress: this.progress };
    const summary = await parseOnThread(input, (rows) => this.staging.stage(rows, RECORD_KINDS[target].staged));
    const { hindsight } = summary;
    return hindsight && !options.hindsight ? this.stage(target, file, { ...options, hindsight }) : summary;
  }
}
