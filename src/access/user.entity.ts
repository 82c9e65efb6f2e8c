import { Column, Entity, Index } from 'typeorm';
import type { Role } from '../platform/caller.js';
import { CreatedAtColumn, IdColumn, TextColumn, UpdatedAtColumn } from '../platform/database/columns.js';

@Entity('users')
@Index('users_email_key', { synchronize: false })
export class User {
  @IdColumn() id!: number;
  @TextColumn() email!: string;
  @TextColumn({ nullable: true }) name!: string | null;
  @TextColumn() role!: Role;
  @TextColumn() passwordHash!: string;
  /** Each token carries this number. A new password raises it, which ends all sessions. */
  @Column('integer', { default: 1 }) tokenVersion!: number;
  /** The token with which the user last changed their own password. It stays valid despite its older version. */
  @TextColumn({ nullable: true }) keptTokenId!: string | null;
  @CreatedAtColumn() createdAt!: Date;
  @UpdatedAtColumn() updatedAt!: Date;
}
