import { Column, Entity } from 'typeorm';
import { CreatedAtColumn, IdColumn, TextColumn, UpdatedAtColumn } from '../../platform/database/columns.js';

@Entity('suppliers')
export class Supplier {
  @IdColumn() id!: number;
  @TextColumn() name!: string;
  @TextColumn({ nullable: true }) email!: string | null;
  @Column('integer', { nullable: true }) leadTimeDays!: number | null;
  @CreatedAtColumn() createdAt!: Date;
  @UpdatedAtColumn() updatedAt!: Date;
}
