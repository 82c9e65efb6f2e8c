import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import copyStreams from 'pg-copy-streams';
import sql, { raw } from 'sql-template-tag';
import { Database } from '../platform/database/database.js';
import { columnOf } from './staging.sql.js';

/** The temporary table of a file's rows. It ends with the import's transaction. */
@Injectable()
export class StagingRepository {
  constructor(private readonly database: Database) {}

  /** Replaces whatever an earlier pass staged. `columns` gives the type of each. */
  async stage(rows: Readable, columns: Record<string, string>): Promise<void> {
    const definitions = Object.entries(columns).map(([field, type]) => `${columnOf(field)} ${type}`);
    await this.database.write(sql`CREATE TEMP TABLE IF NOT EXISTS import_rows
      (line integer, cleared integer, ${raw(definitions.join(', '))}) ON COMMIT DROP`);
    await this.database.write(sql`TRUNCATE import_rows`);
    await pipeline(rows, this.database.openTransaction.client.query(copyStreams.from('COPY import_rows FROM STDIN')));
  }

  /** Two imports that create the same records would double them, or deadlock. */
  async lockImports(): Promise<void> {
    await this.database.lock('import');
  }
}
