import { Column, Entity, Index } from 'typeorm';
import { CreatedAtColumn, IdColumn, TextColumn, UpdatedAtColumn } from '../platform/database/columns.js';
import { AddressDto } from '../store/contact.dto.js';

@Entity('customers')
@Index('customers_reference_idx', ['reference'])
@Index('customers_email_idx', { synchronize: false })
@Index('customers_name_idx', { synchronize: false })
export class Customer {
  @IdColumn() id!: number;
  @TextColumn() name!: string;
  @TextColumn({ nullable: true }) reference!: string | null;
  @TextColumn({ nullable: true }) email!: string | null;
  @TextColumn({ nullable: true }) phone!: string | null;
  @Column('json', { nullable: true }) address!: AddressDto | null;
  @TextColumn({ nullable: true }) taxId!: string | null;
  @Column('integer', { nullable: true }) paymentTermDays!: number | null;
  @TextColumn({ nullable: true }) taxExemptReason!: string | null;
  @CreatedAtColumn() createdAt!: Date;
  @UpdatedAtColumn() updatedAt!: Date;
}
