import { Column, Entity } from 'typeorm';
import { AmountColumn, IdColumn, TextColumn } from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';

@Entity('shipping_rates')
export class ShippingRate {
  @IdColumn() id!: number;
  @TextColumn() carrier!: string;
  @TextColumn() service!: string;
  @TextColumn({ nullable: true }) country!: string | null;
  @Column('integer', { nullable: true }) maxWeightGrams!: number | null;
  @AmountColumn() amount!: Decimal;
  @Column('integer', { nullable: true }) deliveryDays!: number | null;
}
