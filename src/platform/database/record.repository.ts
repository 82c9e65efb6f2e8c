import { Inject, type OnModuleInit, type Type } from '@nestjs/common';
import sql, { raw, Sql } from 'sql-template-tag';
import {
  type FindOptionsWhere,
  In,
  type QueryDeepPartialEntity,
  type Repository,
  type SelectQueryBuilder,
} from 'typeorm';
import type { Export } from '../export/export.dto.js';
import { Exporter } from '../export/exporter.js';
import { type Failure, NotFound, UnknownReference } from '../failures.js';
import type { Page, PageQuery } from '../paging/page.dto.js';
import { readPage } from '../paging/read-page.js';
import { RequestContext } from '../request-context.js';
import { Database } from './database.js';
import { brokenConstraint } from './errors.js';
import { allOf, sqlOf } from './sql.js';
import { View } from './view.js';

/** As in TypeORM's `findBy`, except that a property which is undefined is no condition. */
export type Where<Entity> = FindOptionsWhere<Entity>;

/** Text is a condition in SQL. It must be a constant, and never hold input. */
type Filter<Entity> = Where<Entity> | string | undefined;

/**
 * What the API's records share on top of their TypeORM repository: they are read as a DTO, paged, and hidden from
 * customers. `Entity extends Dto` has the compiler refuse a DTO field that no column or relation fills.
 */
export abstract class RecordRepository<Entity extends Dto, Dto extends { id: number }> implements OnModuleInit {
  @Inject(Database) protected readonly database!: Database;
  @Inject(RequestContext) protected readonly context!: RequestContext;
  @Inject(Exporter) private readonly exporter!: Exporter;

  /** The rows that a customer may read. Without it they read none. */
  protected visibleToCustomer?(customerId: number): Where<Entity>;
  /** The SQL behind each key of a list's `sort`. */
  protected readonly sorts: Record<string, string> = {};
  /** What it means for the caller when a write breaks the constraint of that name. */
  protected readonly constraints: Record<string, () => Failure> = {};
  private readonly fullView: View<Dto>;

  /** `noun` is what a record is called in messages. */
  protected constructor(
    protected readonly repository: Repository<Entity>,
    dto: Type<Dto>,
    private readonly noun: string,
  ) {
    this.fullView = new View(dto, repository.metadata);
  }

  /** A cursor compares sort keys, and would pass over the rows in which one is null. */
  onModuleInit(): void {
    const nullable = this.repository.metadata.columns.filter(({ isNullable }) => isNullable);
    for (const [key, expression] of Object.entries(this.sorts)) {
      const words = expression.toLowerCase().split(/\W+/);
      if (words.includes('coalesce') || !nullable.some(({ databaseName }) => words.includes(databaseName))) continue;
      throw new Error(`The sort key ${key} of a ${this.noun} can be null. Wrap it in coalesce().`);
    }
  }

  async find(id: number, where: Where<Entity> = {}): Promise<Dto | undefined> {
    const query = this.select({ id } as Where<Entity>, where);
    for (const { propertyName: name, inverseEntityMetadata } of this.view.relations) {
      query.leftJoinAndSelect(`${query.alias}.${name}`, name);
      for (const { propertyName } of inverseEntityMetadata.primaryColumns) query.addOrderBy(`${name}.${propertyName}`);
    }
    const entity = await query.getOne();
    return entity ? this.view.toDto(entity) : undefined;
  }

  async get(id: number, where?: Where<Entity>): Promise<Dto> {
    const dto = await this.find(id, where);
    if (!dto) throw new NotFound(this.noun, id);
    return dto;
  }

  /** The record that a field of the body names. */
  async getReferenced(field: string, id: number): Promise<Dto> {
    const dto = await this.find(id);
    if (!dto) throw new UnknownReference(field, this.noun, id);
    return dto;
  }

  /** Locks the row for the rest of the transaction and reads it as it then stands. */
  async lock(id: number): Promise<Dto> {
    await this.lockRow(id);
    return this.get(id);
  }

  async lockReferenced(field: string, id: number): Promise<Dto> {
    await this.lockRow(id);
    return this.getReferenced(field, id);
  }

  async insert(values: Partial<Entity>): Promise<Dto> {
    const [id] = await this.insertMany([values]);
    return this.get(id!);
  }

  /** Returns the new ids, in the order of `rows`. */
  async insertMany(rows: Partial<Entity>[]): Promise<number[]> {
    // Copies, because TypeORM writes generated values into the objects that it is given.
    const copies = rows.map((row) => ({ ...row }) as QueryDeepPartialEntity<Entity>);
    const { identifiers } = await this.repository.insert(copies).catch(this.throwAsFailure);
    return identifiers.map(({ id }) => Number(id));
  }

  async update(id: number, values: Partial<Entity>): Promise<void> {
    if (Object.values(values).every((value) => value === undefined)) return;
    await this.repository.update(id, values as QueryDeepPartialEntity<Entity>).catch(this.throwAsFailure);
  }

  async delete(id: number): Promise<void> {
    await this.repository.delete(id).catch(this.throwAsFailure);
  }

  /** A query of the rows that meet all conditions and that the caller may read. Its alias is the table's name. */
  protected select(...conditions: Filter<Entity>[]): SelectQueryBuilder<Entity> {
    const query = this.repository.createQueryBuilder(this.repository.metadata.tableName);
    const { customerId } = this.context;
    if (customerId) query.where(this.visibleToCustomer?.(customerId) ?? { id: In([]) });
    for (const condition of conditions) {
      if (typeof condition === 'string') query.andWhere(`(${condition})`);
      if (typeof condition !== 'object') continue;
      const given = Object.entries(condition).filter(([, value]) => value !== undefined);
      if (given.length > 0) query.andWhere(Object.fromEntries(given));
    }
    return query;
  }

  protected page(query: PageQuery, ...conditions: (Filter<Entity> | Sql)[]): Promise<Page<Dto>> {
    return readPage(this.database, { view: this.view, rows: this.rowsWhere(conditions), sorts: this.sorts }, query);
  }

  protected exportWhere(...conditions: (Filter<Entity> | Sql)[]): Export {
    return this.exporter.of(this.view, this.rowsWhere(conditions));
  }

  /** The fields that the caller may read. */
  protected get view(): View<Dto> {
    return this.context.customerId ? this.fullView.forCustomers : this.fullView;
  }

  protected readonly throwAsFailure = (error: unknown): never => {
    throw this.constraints[brokenConstraint(error) ?? '']?.() ?? error;
  };

  /** A statement that waited for a lock sees the joined rows as they were before the wait, so it reads nothing. */
  private async lockRow(id: number): Promise<void> {
    await this.select({ id } as Where<Entity>)
      .select('1')
      .setLock('for_no_key_update')
      .getRawOne();
  }

  /** A condition over several columns can be written in SQL, with its values. */
  private rowsWhere(conditions: (Filter<Entity> | Sql)[]): Sql {
    const written = conditions.filter((condition) => condition instanceof Sql);
    const others = conditions.filter((condition): condition is Filter<Entity> => !(condition instanceof Sql));
    const rows = sqlOf(this.select(...others).select('*'));
    return written.length > 0 ? sql`SELECT * FROM (${rows}) ${raw(this.view.table)} WHERE ${allOf(written)}` : rows;
  }
}
