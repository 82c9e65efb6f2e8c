import { Entity, Index } from 'typeorm';
import type { Role } from '../platform/caller.js';
import { CreatedAtColumn, DeletedAtColumn, IdColumn, TextColumn, TimeColumn } from '../platform/database/columns.js';

@Entity('api_keys')
@Index('api_keys_digest_key', ['digest'], { unique: true })
export class ApiKey {
  @IdColumn() id!: number;
  @TextColumn() name!: string;
  @TextColumn() role!: Role;
  @TextColumn() prefix!: string;
  /** SHA-256. A key is 256 random bits, so a slow hash would add nothing. */
  @TextColumn() digest!: string;
  @TimeColumn({ nullable: true }) lastUsedAt!: Date | null;
  @DeletedAtColumn() revokedAt!: Date | null;
  @CreatedAtColumn() createdAt!: Date;
}
