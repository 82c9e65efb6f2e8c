import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { In } from 'typeorm';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import { ImportChunk, ImportJob } from './import-job.entity.js';
import { ImportJobDto } from './import.dto.js';

@Injectable()
export class ImportJobsRepository extends TableRepository<ImportJob, ImportJobDto> {
  protected readonly noun = 'import';
  protected readonly entity = ImportJob;
  protected readonly view = new View(ImportJobDto, 'import_jobs');

  countUnfinished(): Promise<number> {
    return this.database.reader.countBy(ImportJob, { status: In(['queued', 'running']) });
  }

  findUnfinished(id: number): Promise<ImportJob | null> {
    return this.database.reader.findOneBy(ImportJob, { id, status: In(['queued', 'running']) });
  }

  /** Not the row's lock, which would keep progress from being written beside the import's transaction. */
  async tryLock(id: number): Promise<boolean> {
    const { isLocked } = await this.database.writeOne<{ isLocked: boolean }>(
      sql`SELECT pg_try_advisory_xact_lock(hashtextextended(${`import ${id}`}, 0)) AS "isLocked"`,
    );
    return isLocked;
  }

  async storeFile(importJobId: number, chunks: AsyncIterable<Buffer>): Promise<void> {
    let position = 0;
    for await (const bytes of chunks) {
      await this.database.writer.insert(ImportChunk, { importJobId, position: position++, bytes });
    }
  }

  async *readFile(importJobId: number): AsyncGenerator<Buffer> {
    for (let position = 0; ; position++) {
      const chunk = await this.database.reader.findOneBy(ImportChunk, { importJobId, position });
      if (!chunk) return;
      yield chunk.bytes;
    }
  }

  async deleteFile(importJobId: number): Promise<void> {
    await this.database.writer.delete(ImportChunk, { importJobId });
  }

  async deleteOlderThan(days: number): Promise<number> {
    const deleted = await this.database.write(
      sql`DELETE FROM import_jobs WHERE finished_at < now() - make_interval(days => ${days}) RETURNING 1`,
    );
    return deleted.length;
  }
}
