import type { Type } from '@nestjs/common';
import { IsBoolean, IsDate, IsIn, IsInt, IsObject, IsString, Max, Min, ValidateBy } from 'class-validator';
import { field, type FieldOptions } from './field.js';
import { findTextFault, MAX_TEXT } from './text.js';
import { parseTime } from './time.js';

/** A class-validator rule from a function that says what is wrong with a value, if anything. */
export function Rule(name: string, findFault: (value: never) => string | undefined): PropertyDecorator {
  return ValidateBy({
    name,
    validator: {
      validate: (value) => findFault(value as never) === undefined,
      defaultMessage: (args) => findFault(args?.value as never) ?? '',
    },
  });
}

export interface TextOptions extends FieldOptions {
  max?: number;
  /** Refuses text that is empty or only white space. */
  filled?: boolean;
  rules?: PropertyDecorator[];
  format?: string;
}

export function Text({ max = MAX_TEXT, filled, rules = [], format, ...options }: TextOptions = {}): PropertyDecorator {
  return field({
    ...options,
    kind: 'text',
    rules: [Rule('text', (value) => findTextFault(value, max, filled)), ...rules],
    schema: { type: String, maxLength: max, ...(filled && { minLength: 1 }), ...(format && { format }) },
  });
}

export function Choice(choices: readonly string[], options: FieldOptions = {}): PropertyDecorator {
  const message = `must be one of ${choices.join(', ')}`;
  return field({
    ...options,
    rules: [IsString({ message }), IsIn(choices, { message })],
    schema: { type: String, enum: options.nullable ? [...choices, null] : [...choices] },
  });
}

export function Integer(options: FieldOptions & { min?: number; max?: number } = {}): PropertyDecorator {
  const { min = 0, max = Number.MAX_SAFE_INTEGER } = options;
  const message = `must be a whole number from ${min} to ${max}`;
  return field({
    ...options,
    convert: (value) => (typeof value === 'string' && /^-?\d{1,16}$/.test(value) ? Number(value) : value),
    rules: [IsInt({ message }), Min(min, { message }), Max(max, { message })],
    schema: { type: 'integer', minimum: min, ...(options.max !== undefined && { maximum: max }) },
  });
}

export const Id = (options: FieldOptions = {}): PropertyDecorator => Integer({ min: 1, ...options });

export function Flag(options: FieldOptions = {}): PropertyDecorator {
  return field({
    ...options,
    convert: (value, isFromQuery) =>
      isFromQuery && (value === 'true' || value === 'false') ? value === 'true' : value,
    rules: [IsBoolean({ message: 'must be true or false' })],
    schema: { type: Boolean },
  });
}

/** With `endOfDay`, a date without a time means that day's last moment, as the upper end of a range should. */
export function Time(options: FieldOptions & { endOfDay?: boolean } = {}): PropertyDecorator {
  return field({
    ...options,
    kind: 'time',
    convert: (value) => (typeof value === 'string' ? (parseTime(value, options.endOfDay) ?? value) : value),
    rules: [IsDate({ message: 'must be an ISO 8601 time such as 2026-01-31T09:30:00Z' })],
    schema: { type: String, format: 'date-time' },
  });
}

const findDayFault = (text: string): string | undefined =>
  /^\d{4}-\d\d-\d\d$/.test(text) && parseTime(text) ? undefined : 'must be a date such as 2026-01-31';

/** A day in the store's time zone. */
export const Day = (options: FieldOptions = {}): PropertyDecorator =>
  Text({ ...options, format: 'date', rules: [Rule('day', findDayFault)] });

export function Nested(nested: Type<object>, options: FieldOptions = {}): PropertyDecorator {
  return field({
    ...options,
    kind: 'json',
    nested,
    rules: [IsObject({ message: 'must be an object' })],
    schema: { type: nested },
  });
}

interface ListOptions extends FieldOptions {
  min?: number;
  max?: number;
}

function listRule({ min = 0, max = Infinity }: ListOptions): PropertyDecorator {
  return Rule('list', (value: unknown) => {
    if (!Array.isArray(value)) return 'must be a list';
    if (value.length < min) return `must have at least ${min} ${min === 1 ? 'entry' : 'entries'}`;
    return value.length > max ? `must have at most ${max} entries` : undefined;
  });
}

export function List(nested: Type<object>, options: ListOptions = {}): PropertyDecorator {
  return field({
    ...options,
    kind: 'json',
    nested,
    rules: [listRule(options)],
    schema: { type: nested, isArray: true, minItems: options.min, maxItems: options.max },
  });
}

interface TextListOptions extends ListOptions {
  maxLength?: number;
  findFault?: (entry: string) => string | undefined;
}

export function TextList(options: TextListOptions = {}): PropertyDecorator {
  const findFault = (entry: string): string | undefined =>
    findTextFault(entry, options.maxLength ?? MAX_TEXT, true) ?? options.findFault?.(entry);
  return field({
    ...options,
    kind: 'json',
    rules: [
      listRule(options),
      Rule('entries', (list: unknown) => {
        const fault = Array.isArray(list) ? list.map(findFault).find(Boolean) : undefined;
        return fault && `has an entry that ${fault}`;
      }),
    ],
    schema: { type: 'array', items: { type: 'string' }, minItems: options.min, maxItems: options.max },
  });
}

/** An object whose keys are free. */
export function Dictionary(
  options: FieldOptions & { ofText?: boolean; rules?: PropertyDecorator[] } = {},
): PropertyDecorator {
  return field({
    ...options,
    kind: 'json',
    rules: [IsObject({ message: 'must be an object' }), ...(options.rules ?? [])],
    schema: { type: Object, additionalProperties: options.ofText ? { type: 'string' } : true },
  });
}
