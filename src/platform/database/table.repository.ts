import { Inject, type Type } from '@nestjs/common';
import sql, { raw, type Sql } from 'sql-template-tag';
import type { QueryDeepPartialEntity } from 'typeorm';
import type { Export } from '../export/export.dto.js';
import { Exporter } from '../export/exporter.js';
import { type Failure, NotFound, UnknownReference } from '../failures.js';
import type { Page, PageQuery } from '../paging/page.dto.js';
import { readPage } from '../paging/read-page.js';
import { RequestContext } from '../request-context.js';
import { Database } from './database.js';
import { brokenConstraint } from './errors.js';
import { allOf, type Condition, prepared } from './sql.js';
import type { View } from './view.js';

/** The ordinary reads and writes of a table whose rows have an id: writes by TypeORM, reads as the view's DTO. */
export abstract class TableRepository<Entity extends { id: number }, Dto extends { id: number }> {
  @Inject(Database) protected readonly database!: Database;

  @Inject(RequestContext) protected readonly context!: RequestContext;
  @Inject(Exporter) private readonly exporter!: Exporter;

  /** What a row is called in messages. */
  protected abstract readonly noun: string;
  protected abstract readonly entity: Type<Entity>;
  protected abstract readonly view: View<Dto>;
  /** Rows that fail this condition, such as deleted ones, do not exist for any read. */
  protected readonly visible: Condition;
  /** The rows that a customer may read: none, unless a repository says otherwise. */
  protected readonly visibleToCustomer: (customerId: number) => Sql = () => sql`false`;
  protected readonly sorts: Record<string, string> = {};
  /** What it means for the caller when a write breaks the constraint of that name. */
  protected readonly constraints: Record<string, () => Failure> = {};

  async find(id: number, ...where: Condition[]): Promise<Dto | undefined> {
    const { columns, table } = this.viewForCaller;
    const [row] = await this.database.read<object>(
      prepared(
        sql`SELECT ${columns} FROM ${raw(table)} WHERE ${allOf([sql`id = ${id}`, this.visibleToCaller, ...where])}`,
      ),
    );
    return row && this.view.toDto(row);
  }

  async get(id: number, ...where: Condition[]): Promise<Dto> {
    const dto = await this.find(id, ...where);
    if (!dto) throw new NotFound(this.noun, id);
    return dto;
  }

  /** The record that a field of the body names. */
  async referenced(field: string, id: number): Promise<Dto> {
    const dto = await this.find(id);
    if (!dto) throw new UnknownReference(field, this.noun, id);
    return dto;
  }

  /** Locks the row for the rest of the transaction and reads it as it then stands. */
  async lock(id: number): Promise<Dto> {
    await this.database.write(prepared(sql`SELECT FROM ${raw(this.view.table)} WHERE id = ${id} FOR NO KEY UPDATE`));
    // A second statement, because the subqueries of the first would still see the time before the wait.
    return this.get(id);
  }

  async insert(values: Partial<Entity>): Promise<Dto> {
    const [id] = await this.insertMany([values]);
    return this.get(id!);
  }

  /** Returns the new ids, in the order of `rows`. */
  async insertMany(rows: Partial<Entity>[]): Promise<number[]> {
    const { identifiers } = await this.explained(this.database.writer.insert(this.entity, rows.map(asColumns)));
    return identifiers.map(({ id }) => Number(id));
  }

  async update(id: number, values: Partial<Entity>): Promise<void> {
    if (Object.values(values).every((value) => value === undefined)) return;
    await this.explained(this.database.writer.update(this.entity, id, asColumns(values)));
  }

  async delete(id: number): Promise<void> {
    await this.explained(this.database.writer.delete(this.entity, id));
  }

  protected page(query: PageQuery, ...where: Condition[]): Promise<Page<Dto>> {
    const listing = { view: this.viewForCaller, where: [this.visibleToCaller, ...where], sorts: this.sorts };
    return readPage(this.database, listing, query);
  }

  protected exportWhere(where: Condition[]): Export {
    return this.exporter.of(this.viewForCaller, [this.visibleToCaller, ...where]);
  }

  protected get visibleToCaller(): Sql {
    const customerId = this.context.customerId;
    return allOf([this.visible, customerId !== undefined && this.visibleToCustomer(customerId)]);
  }

  private get viewForCaller(): View<Dto> {
    return this.context.customerId ? this.view.forCustomers : this.view;
  }

  protected async explained<T>(write: Promise<T>): Promise<T> {
    try {
      return await write;
    } catch (error) {
      throw this.constraints[brokenConstraint(error) ?? '']?.() ?? error;
    }
  }
}

/** A copy, because TypeORM writes generated values back into the object that it is given. */
function asColumns<Entity>(values: Partial<Entity>): QueryDeepPartialEntity<Entity> {
  return { ...values } as QueryDeepPartialEntity<Entity>;
}
