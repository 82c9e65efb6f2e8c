import type { Type } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';

export interface FieldOptions {
  /** May be left out. */
  optional?: boolean;
  nullable?: boolean;
  /** Left out of what customers read. */
  internal?: boolean;
  description?: string;
  example?: unknown;
}

/** One declaration of a DTO field, from which come its validation, its OpenAPI schema and its SQL column. */
export interface Field extends FieldOptions {
  kind?: 'decimal' | 'time' | 'text' | 'json';
  /** Turns the value as sent into the field's type. What it cannot convert it leaves for `rules` to refuse. */
  convert?: (value: unknown, isFromQuery: boolean) => unknown;
  /** class-validator decorators. */
  rules: PropertyDecorator[];
  schema: ApiPropertyOptions;
  /** The DTO of the field's value, or of each element when it is a list. */
  nested?: Type<object>;
}

const declared = new Map<unknown, Map<string, Field>>();
const ignored = new Map<unknown, Set<string>>();

export function field(spec: Field): PropertyDecorator {
  return (prototype, name) => {
    const fields = declared.get(prototype.constructor) ?? new Map(fieldsOf(prototype.constructor));
    declared.set(prototype.constructor, fields.set(String(name), spec));
    const { optional, nullable, description, example } = spec;
    const schema = { required: !optional, nullable, description, example, ...spec.schema } as ApiPropertyOptions;
    for (const decorate of [...spec.rules, ApiProperty(schema)]) decorate(prototype, name);
  };
}

/** A DTO's fields in the order of their declaration, inherited ones first. */
export function fieldsOf(type: unknown): ReadonlyMap<string, Field> {
  return type ? (declared.get(type) ?? fieldsOf(Object.getPrototypeOf(type))) : new Map();
}

/** A copy of `dto` as a customer may see it. */
export function withoutInternal<Dto extends object>(type: Type<Dto>, dto: Dto): Dto {
  const fields = fieldsOf(type);
  return Object.fromEntries(Object.entries(dto).filter(([name]) => !fields.get(name)?.internal)) as Dto;
}

export function isReadOnly(type: unknown, name: string): boolean {
  return Boolean(type) && (ignored.get(type)?.has(name) || isReadOnly(Object.getPrototypeOf(type), name));
}

/**
 * The body that writes a resource: some of its fields, under the same rules. Its other fields are read-only and
 * ignored when sent, so that a client can GET, edit and PUT.
 */
export function InputOf<T, Needed extends keyof T & string = never, Optional extends keyof T & string = never>(
  resource: Type<T>,
  pick: { required?: readonly Needed[]; optional?: readonly Optional[] },
): Type<Pick<T, Needed> & Partial<Pick<T, Optional>>> {
  class Input {}
  const required = new Set<string>(pick.required);
  const optional = new Set<string>(pick.optional);
  const readOnly = new Set<string>();
  for (const [name, spec] of fieldsOf(resource)) {
    if (required.has(name) || optional.has(name)) {
      field({ ...spec, optional: optional.has(name) })(Input.prototype, name);
    } else {
      readOnly.add(name);
    }
  }
  ignored.set(Input, readOnly);
  return Input as Type<Pick<T, Needed> & Partial<Pick<T, Optional>>>;
}

/** Lets a body repeat the other fields of `source`, which are then ignored. */
export function AlsoIgnores(source: Type<object>): ClassDecorator {
  return (type) => void ignored.set(type, new Set(fieldsOf(source).keys()));
}

/** A DTO with the fields of two others, such as a list's filters and its paging. */
export function Both<A extends object, B extends object>(first: Type<A>, second: Type<B>): Type<A & B> {
  class Combined {}
  for (const [name, spec] of [...fieldsOf(first), ...fieldsOf(second)]) field(spec)(Combined.prototype, name);
  return Combined as Type<A & B>;
}
