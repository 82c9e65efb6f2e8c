import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { ChangeLog } from '../platform/changes/change-log.js';
import { Database } from '../platform/database/database.js';
import { Failure, Unavailable } from '../platform/failures.js';
import { CleanUp } from '../platform/jobs/clean-up.js';
import { Jobs } from '../platform/jobs/jobs.js';
import type { Queue } from '../platform/jobs/queue.js';
import { Loop } from '../platform/loop.js';
import { RequestContext } from '../platform/request-context.js';
import { withTemporaryFile } from '../platform/temporary-file.js';
import type { ImportJob } from './import-job.entity.js';
import { ImportJobsRepository } from './import-jobs.repository.js';
import type { ImportJobDto, ImportQuery, ImportReportDto } from './import.dto.js';
import { IMPORT_TIME_LIMIT_MS, ImportsService } from './imports.service.js';
import type { TargetName } from './record-kinds.js';

const CHUNK_BYTES = 1024 * 1024;
const MAX_UNFINISHED = 20;
const MAX_STARTS = 10;
const PROGRESS_PAUSE_MS = 500;
const RETENTION_DAYS = 30;

/** Imports that run in the background, for `Prefer: respond-async`. */
@Injectable()
export class ImportJobsService {
  private readonly queue: Queue<{ id: number }>;

  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly jobs: Jobs,
    private readonly moduleRef: ModuleRef,
    private readonly records: ImportJobsRepository,
    cleanUp: CleanUp,
  ) {
    // The job expires long before an import ends, so that one lost in a crash is soon taken up again. While the first
    // run is alive, its lock turns the others away.
    this.queue = jobs.define({
      name: 'imports',
      concurrency: 1,
      retry: { retryLimit: 100_000, retryDelay: 3, retryBackoff: false },
      expireInSeconds: 10,
      pollPauseMs: 2_000,
      handle: ({ id }) => this.run(id),
    });
    cleanUp.add(() => records.deleteOlderThan(RETENTION_DAYS));
  }

  get(id: number): Promise<ImportJobDto> {
    return this.records.get(id);
  }

  submit(target: TargetName, file: string, options: ImportQuery): Promise<ImportJobDto> {
    return this.database.transaction(() =>
      this.database.inBulk(IMPORT_TIME_LIMIT_MS, this.context.signal, async () => {
        if ((await this.records.countUnfinished()) >= MAX_UNFINISHED) {
          throw new Unavailable('too_many_imports', `${MAX_UNFINISHED} imports are already waiting.`, 60);
        }
        const job = await this.records.insert({ target, status: 'queued', options, actor: this.context.actor });
        await this.records.storeFile(job.id, createReadStream(file, { highWaterMark: CHUNK_BYTES }));
        await this.jobs.enqueue(this.queue, [{ id: job.id }]);
        this.changes.record('import.queued', { id: job.id });
        return job;
      }),
    );
  }

  private async run(id: number): Promise<void> {
    try {
      // The outcome commits with the records, so an import can neither be lost nor done twice.
      await this.database.transaction(async () => {
        if (!(await this.records.tryLock(id))) throw new Error(`Import ${id} is running in another process`);
        const job = await this.records.findUnfinished(id);
        if (job) await this.finish(id, await this.import(job), null);
      });
    } catch (error) {
      if (!(error instanceof Failure) || error.kind === 'unavailable') throw error;
      const report = 'rows' in error.facts ? (error.facts as ImportReportDto) : null;
      await this.database.transaction(() => this.finish(id, report, { code: error.code, detail: error.message }));
    }
  }

  private async import({ id, target, starts, options, actor }: ImportJob): Promise<ImportReportDto> {
    if (starts >= MAX_STARTS) {
      throw new Failure(
        'unprocessable',
        'import_interrupted',
        `The import broke off ${MAX_STARTS} times. See the log.`,
      );
    }
    this.context.setCaller({ id: `import:${id}`, actor, role: 'staff' });
    const imports = await this.moduleRef.resolve(ImportsService);
    const showProgress = (): Promise<void> =>
      this.database.transaction(() =>
        this.records.update(id, { status: 'running', starts: starts + 1, rowsRead: imports.rowsRead }),
      );
    // Progress is written outside the import's transaction, so that others can see it before the commit.
    const reporting = this.context.asSystem(() => new Loop('ImportProgress', PROGRESS_PAUSE_MS, showProgress));
    try {
      return await withTemporaryFile('import', async (file) => {
        await writeFile(file, this.records.readFile(id));
        return imports.import(target, file, options);
      });
    } finally {
      await reporting.stop();
    }
  }

  private async finish(id: number, report: ImportReportDto | null, error: ImportJob['error']): Promise<void> {
    if ((await this.records.lock(id)).finishedAt) return;
    const status = error ? 'failed' : 'completed';
    await this.records.update(id, { status, report, error, rowsRead: report?.rows, finishedAt: new Date() });
    await this.records.deleteFile(id);
    this.changes.record(`import.${status}`, { id });
  }
}
