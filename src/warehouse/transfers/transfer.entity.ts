import { Column, Entity } from 'typeorm';
import type { ProductQuantityDto } from '../../inventory/stock/stock.dto.js';
import { CreatedAtColumn, IdColumn, ReferenceColumn, TextColumn } from '../../platform/database/columns.js';

@Entity('transfers')
export class Transfer {
  @IdColumn() id!: number;
  @ReferenceColumn('locations') fromLocationId!: number;
  @ReferenceColumn('locations') toLocationId!: number;
  @TextColumn({ nullable: true }) reason!: string | null;
  @Column('json') lines!: ProductQuantityDto[];
  @CreatedAtColumn() createdAt!: Date;
}
