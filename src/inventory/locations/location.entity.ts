import { Column, Entity, Index, VirtualColumn } from 'typeorm';
import {
  CreatedAtColumn,
  DeletedAtColumn,
  IdColumn,
  TextColumn,
  UpdatedAtColumn,
} from '../../platform/database/columns.js';
import { AddressDto } from '../../store/contact.dto.js';

/** `Main`, which the migrations create. */
export const DEFAULT_LOCATION_ID = 1;

@Entity('locations')
@Index('locations_name_key', { synchronize: false })
export class Location {
  @IdColumn() id!: number;
  @TextColumn() name!: string;
  @Column('integer') priority!: number;
  @Column('json', { nullable: true }) address!: AddressDto | null;
  @Column('boolean', { default: true }) isSellable!: boolean;
  @CreatedAtColumn() createdAt!: Date;
  @UpdatedAtColumn() updatedAt!: Date;
  /** The row stays, for the movements that name it. */
  @DeletedAtColumn() deletedAt!: Date | null;
  @VirtualColumn('boolean', { query: (row) => `${row}.id = ${DEFAULT_LOCATION_ID}` })
  isDefault!: boolean;
}
