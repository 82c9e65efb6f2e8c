import type { Type } from '@nestjs/common';
import { raw, type Sql } from 'sql-template-tag';
import { type Field, fieldsOf } from '../validation/field.js';
import { snakeCase } from './sql.js';

/** SQL for the fields that are not simply a column of the same name. */
export type Computed<Dto> = Partial<Record<keyof Dto, string>>;

/** Writes a value as the API's JSON has it: numbers without trailing zeros, times in UTC. */
function asApiValue(expression: string, { kind }: Field): string {
  if (kind === 'decimal') return `trim_scale(${expression})`;
  if (kind === 'time') return `to_char(${expression} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
  return expression;
}

/** Restores the decimals and dates of rows that came nested in a JSON column. */
function reviveNested(type: Type<object>, row: Record<string, unknown>): void {
  for (const [name, { nested }] of fieldsOf(type)) {
    if (!nested || !Array.isArray(row[name])) continue;
    for (const entry of row[name] as Record<string, unknown>[]) {
      for (const [key, { convert }] of fieldsOf(nested)) {
        if (convert && entry[key] !== null) entry[key] = convert(entry[key], false);
      }
    }
  }
}

/**
 * How a table is read as a DTO. The select list comes from the DTO's fields, so a column that it does not declare
 * cannot leak, and single reads, lists and exports cannot drift apart.
 */
export class View<Dto extends object> {
  /** For rows that the driver parses. */
  readonly columns: Sql;
  /** For JSON and CSV that PostgreSQL writes: each field's name with its SQL. */
  readonly apiValues: Map<string, string>;
  /** The same without the DTO's internal fields. */
  readonly forCustomers: View<Dto>;

  constructor(
    readonly type: Type<Dto>,
    readonly table: string,
    computed: Computed<Dto> = {},
    showsInternal = true,
  ) {
    this.forCustomers = showsInternal ? new View(type, table, computed, false) : this;
    const fields = [...fieldsOf(type)].filter(([, { internal }]) => showsInternal || !internal);
    const expression = (name: string): string => computed[name as keyof Dto] ?? `${table}.${snakeCase(name)}`;
    this.columns = raw(fields.map(([name]) => `${expression(name)} AS "${name}"`).join(', '));
    this.apiValues = new Map(fields.map(([name, spec]) => [name, asApiValue(expression(name), spec)]));
  }

  get apiColumns(): string {
    return [...this.apiValues].map(([name, value]) => `${value} AS "${name}"`).join(', ');
  }

  /** The row as the API's JSON text, so that this process need not parse it. */
  get json(): Sql {
    return raw(`(SELECT row_to_json(entry)::text FROM (SELECT ${this.apiColumns}) entry)`);
  }

  /** A subquery for a computed field: the rows of this view that meet `condition`, as a JSON list. */
  asList(condition: string, order = `${this.table}.id`): string {
    return `array_to_json(ARRAY(SELECT entry FROM (
      SELECT ${this.apiColumns} FROM ${this.table} WHERE ${condition} ORDER BY ${order}) entry))`;
  }

  toDto(row: object): Dto {
    reviveNested(this.type, row as Record<string, unknown>);
    return row as Dto;
  }
}
