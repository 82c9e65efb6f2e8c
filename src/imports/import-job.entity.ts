import { Column, Entity, PrimaryColumn } from 'typeorm';
import { CreatedAtColumn, IdColumn, ReferenceColumn, TextColumn, TimeColumn } from '../platform/database/columns.js';
import { ImportQuery, ImportReportDto, type ImportStatus } from './import.dto.js';
import type { TargetName } from './record-kinds.js';

@Entity('import_jobs')
export class ImportJob {
  @IdColumn() id!: number;
  @Column('text', { default: 'products' }) target!: TargetName;
  @TextColumn() status!: ImportStatus;
  @Column('json') options!: ImportQuery;
  @TextColumn() actor!: string;
  @Column('integer', { default: 0 }) starts!: number;
  @Column('integer', { default: 0 }) rowsRead!: number;
  @Column('json', { nullable: true }) report!: ImportReportDto | null;
  @Column('json', { nullable: true }) error!: { code: string; detail: string } | null;
  @CreatedAtColumn() createdAt!: Date;
  @TimeColumn({ nullable: true }) finishedAt!: Date | null;
}

/** A piece of the uploaded file. It waits in the database, since any process may be the one to import it. */
@Entity('import_chunks')
export class ImportChunk {
  @ReferenceColumn('import_jobs', { primary: true, cascades: true }) importJobId!: number;
  @PrimaryColumn('integer') position!: number;
  @Column('bytea') bytes!: Buffer;
}
