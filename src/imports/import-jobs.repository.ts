import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { In, LessThan, Repository } from 'typeorm';
import { RecordRepository } from '../platform/database/record.repository.js';
import { ImportChunk, ImportJob } from './import-job.entity.js';
import { ImportJobDto } from './import.dto.js';

@Injectable()
export class ImportJobsRepository extends RecordRepository<ImportJob, ImportJobDto> {
  constructor(
    @InjectRepository(ImportJob) repository: Repository<ImportJob>,
    @InjectRepository(ImportChunk) private readonly chunks: Repository<ImportChunk>,
  ) {
    super(repository, ImportJobDto, 'import');
  }

  countUnfinished(): Promise<number> {
    return this.repository.countBy({ status: In(['queued', 'running']) });
  }

  findUnfinished(id: number): Promise<ImportJob | null> {
    return this.repository.findOneBy({ id, status: In(['queued', 'running']) });
  }

  /** Takes an advisory lock. Locking the row would block the updates of its progress, which have their own transactions. */
  async tryLock(id: number): Promise<boolean> {
    const { isLocked } = await this.database.writeOne<{ isLocked: boolean }>(
      sql`SELECT pg_try_advisory_xact_lock(hashtextextended(${`import ${id}`}, 0)) AS "isLocked"`,
    );
    return isLocked;
  }

  async storeFile(importJobId: number, chunks: AsyncIterable<Buffer>): Promise<void> {
    let position = 0;
    for await (const bytes of chunks) {
      await this.chunks.insert({ importJobId, position: position++, bytes });
    }
  }

  async *readFile(importJobId: number): AsyncGenerator<Buffer> {
    for (let position = 0; ; position++) {
      const chunk = await this.chunks.findOneBy({ importJobId, position });
      if (!chunk) return;
      yield chunk.bytes;
    }
  }

  async deleteFile(importJobId: number): Promise<void> {
    await this.chunks.delete({ importJobId });
  }

  async deleteOlderThan(days: number): Promise<number> {
    const finishedAt = LessThan(new Date(Date.now() - days * 24 * 3_600_000));
    return (await this.repository.delete({ finishedAt })).affected ?? 0;
  }
}
