import { applyDecorators, type Type } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { getMetadataStorage, ValidateBy, ValidateIf } from 'class-validator';

export interface FieldOptions {
  /** May be left out. */
  optional?: boolean;
  nullable?: boolean;
  /** Left out of what customers read. */
  internal?: boolean;
  description?: string;
  example?: unknown;
}

/** One declaration of a DTO field, from which come its validation and its OpenAPI schema. */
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

/** The rule that a value is there. It also carries the declaration, so `PartialType` and its siblings copy that too. */
const PRESENCE_RULE = 'isPresent';

export function field(spec: Field): PropertyDecorator {
  const { optional, nullable, description, example } = spec;
  return applyDecorators(
    ValidateIf((_dto, value) => !(optional && value === undefined) && !(nullable && value === null)),
    ValidateBy({
      name: PRESENCE_RULE,
      constraints: [spec],
      validator: {
        validate: (value) => value !== undefined && value !== null,
        defaultMessage: (args) => (args?.value === null ? 'must not be null' : 'is required'),
      },
    }),
    ...spec.rules,
    ApiProperty({ required: !optional, nullable, description, example, ...spec.schema } as ApiPropertyOptions),
  );
}

type Properties = ReadonlyMap<string, Field | undefined>;
const propertiesByType = new Map<Type<object>, Properties>();

/** A DTO's validated properties, inherited ones first. One with only class-validator's decorators has no `Field`. */
export function propertiesOf(type: Type<object>): Properties {
  const known = propertiesByType.get(type);
  if (known) return known;
  const parent = Object.getPrototypeOf(type) as Type<object>;
  const properties = new Map(parent.prototype ? propertiesOf(parent) : []);
  for (const rule of getMetadataStorage().getTargetValidationMetadatas(type, '', false, false)) {
    if (rule.target !== type) continue;
    const spec = rule.name === PRESENCE_RULE ? (rule.constraints[0] as Field) : properties.get(rule.propertyName);
    properties.set(rule.propertyName, spec);
  }
  propertiesByType.set(type, properties);
  return properties;
}

/** The properties that our own field decorators declare. */
export function fieldsOf(type: Type<object>): [string, Field][] {
  return [...propertiesOf(type)].filter((entry): entry is [string, Field] => entry[1] !== undefined);
}

/** A copy of `dto` as a customer may see it. */
export function withoutInternal<Dto extends object>(type: Type<Dto>, dto: Dto): Dto {
  const properties = propertiesOf(type);
  return Object.fromEntries(Object.entries(dto).filter(([name]) => !properties.get(name)?.internal)) as Dto;
}
