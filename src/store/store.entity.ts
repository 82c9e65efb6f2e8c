import { Check, Entity, PrimaryColumn } from 'typeorm';
import { TextColumn } from '../platform/database/columns.js';

/** The one row of facts that all processes on this database must agree on. */
@Entity('store')
@Check('store_single_row', 'id = 1')
export class Store {
  @PrimaryColumn('smallint') id!: number;
  @TextColumn() currency!: string;
  /** Signs access tokens. */
  @TextColumn() tokenSecret!: string;
}
