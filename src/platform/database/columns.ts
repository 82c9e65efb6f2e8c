import { applyDecorators, type Type } from '@nestjs/common';
import {
  Column,
  type ColumnOptions,
  CreateDateColumn,
  DeleteDateColumn,
  ForeignKey,
  JoinColumn,
  ManyToOne,
  PrimaryGeneratedColumn,
  UpdateDateColumn,
} from 'typeorm';

export const IdColumn = (): PropertyDecorator =>
  PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'BY DEFAULT' });

/** A foreign key. It names a table rather than a class, so that features need not import each other's entities. */
export function ReferenceColumn(
  table: string,
  options: ColumnOptions & { cascades?: boolean } = {},
): PropertyDecorator {
  return (prototype, name) => {
    Column({ type: 'bigint', ...options })(prototype, name);
    ForeignKey(table, options.cascades ? { onDelete: 'CASCADE' } : {})(prototype, name);
  };
}

export const TextColumn = (options?: ColumnOptions): PropertyDecorator => Column({ type: 'text', ...options });

/** A quantity, unit price or rate. */
export const DecimalColumn = (options?: ColumnOptions): PropertyDecorator =>
  Column({ type: 'numeric', precision: 15, scale: 4, ...options });

/** A sum of money in any currency: up to 15 digits before the point, or up to 4 after it. */
export const AmountColumn = (options?: ColumnOptions): PropertyDecorator =>
  Column({ type: 'numeric', precision: 19, scale: 4, ...options });

// Times are stored in milliseconds, as JSON shows them, so that a time read from the API compares equal.
const TIME = { type: 'timestamptz', precision: 3 } as const;
const TIME_OF_WRITE = { ...TIME, default: () => 'now()' };

export const TimeColumn = (options?: ColumnOptions): PropertyDecorator => Column({ ...TIME, ...options });
export const CreatedAtColumn = (): PropertyDecorator => CreateDateColumn(TIME_OF_WRITE);
export const UpdatedAtColumn = (): PropertyDecorator => UpdateDateColumn(TIME_OF_WRITE);
/** Rows that have it set are left out of every read. */
export const DeletedAtColumn = (): PropertyDecorator => DeleteDateColumn(TIME);

/** The owning side of a one-to-many relation, whose foreign key is the `ReferenceColumn` of this name. */
export function ParentRelation(parent: () => Type, column: string): PropertyDecorator {
  return applyDecorators(ManyToOne(parent, { createForeignKeyConstraints: false }), JoinColumn({ name: column }));
}
