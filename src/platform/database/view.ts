import type { Type } from '@nestjs/common';
import { raw, type Sql } from 'sql-template-tag';
import type { EntityMetadata } from 'typeorm';
import { propertiesOf } from '../validation/field.js';

type Relation = EntityMetadata['relations'][number];

/** One field in SQL. `apiValue` writes it as the API's JSON has it: numbers without trailing zeros, times in UTC. */
interface ViewField {
  name: string;
  value: string;
  apiValue: string;
  /** The column's, for a field that is one. */
  type?: unknown;
}

/** A time in SQL, as the API writes it. */
export const timeAsJson = (time: string): string =>
  `to_char(${time} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;

/** The fields of `type`, and no others, with the decimals and dates inside a JSON list restored. */
function pick(type: Type<object>, record: object, showsInternal: boolean): object {
  const dto: Record<string, unknown> = {};
  for (const [name, spec] of propertiesOf(type)) {
    if (spec?.internal && !showsInternal) continue;
    const value = (record as Record<string, unknown>)[name];
    const { nested, convert } = spec ?? {};
    if (nested && Array.isArray(value)) dto[name] = value.map((entry: object) => pick(nested, entry, showsInternal));
    else dto[name] = convert && value !== null ? convert(value, false) : value;
  }
  return dto;
}

/**
 * How an entity is read as a DTO, in this process or by PostgreSQL. Both follow the DTO's fields, so a column that it
 * does not declare cannot leak, and single reads, lists and exports cannot drift apart.
 */
export class View<Dto extends object> {
  readonly table: string;
  readonly fields: ViewField[];
  /** The entity's one-to-many relations that the DTO shows. */
  readonly relations: Relation[] = [];
  /** The same without the DTO's internal fields. */
  readonly forCustomers: View<Dto>;

  constructor(
    private readonly type: Type<Dto>,
    private readonly entity: EntityMetadata,
    private readonly showsInternal = true,
  ) {
    this.table = entity.tableName;
    const shown = [...propertiesOf(type)].filter(([, spec]) => showsInternal || !spec?.internal);
    if (shown.length === 0) throw new Error(`Each field of ${type.name} needs a field decorator, such as @Text().`);
    this.fields = shown.map(([name, spec]) => this.fieldOf(name, spec?.nested));
    this.forCustomers = showsInternal ? new View(type, entity, false) : this;
  }

  toDto(record: Dto): Dto {
    return pick(this.type, record, this.showsInternal) as Dto;
  }

  /** A select list for rows that the driver parses. */
  get columns(): Sql {
    return raw(this.fields.map(({ name, value }) => `${value} AS "${name}"`).join(', '));
  }

  /** A select list for JSON that PostgreSQL writes. */
  get apiColumns(): string {
    return this.fields.map(({ name, apiValue }) => `${apiValue} AS "${name}"`).join(', ');
  }

  /** The row as the API's JSON text, so that this process need not parse it. */
  get json(): Sql {
    return raw(`(SELECT row_to_json(entry)::text FROM (SELECT ${this.apiColumns}) entry)`);
  }

  private fieldOf(name: string, nested?: Type<object>): ViewField {
    const relation = this.entity.oneToManyRelations.find(({ propertyName }) => propertyName === name);
    if (relation && nested) {
      this.relations.push(relation);
      const list = this.listOf(relation, nested);
      return { name, value: list, apiValue: list };
    }
    const column = this.entity.findColumnWithPropertyName(name);
    if (!column) throw new Error(`${this.type.name}.${name} is no column of ${this.entity.name}.`);
    const value = column.query ? `(${column.query(this.table)})` : `${this.table}.${column.databaseName}`;
    let apiValue = value;
    if (column.type === 'numeric') apiValue = `trim_scale(${value})`;
    if (column.type === 'timestamptz') apiValue = timeAsJson(value);
    return { name, value, apiValue, type: column.type };
  }

  private listOf({ inverseEntityMetadata: child, inverseRelation }: Relation, type: Type<object>): string {
    const { table, apiColumns } = new View(type, child, this.showsInternal);
    const order = child.primaryColumns.map(({ databaseName }) => `${table}.${databaseName}`).join(', ');
    return `array_to_json(ARRAY(SELECT entry FROM (SELECT ${apiColumns} FROM ${table}
      WHERE ${table}.${inverseRelation!.joinColumns[0]!.databaseName} = ${this.table}.id ORDER BY ${order}) entry))`;
  }
}
