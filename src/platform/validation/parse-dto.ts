import type { Type } from '@nestjs/common';
import { validateSync } from 'class-validator';
import { type FieldError, InvalidInput } from '../failures.js';
import { isRecord } from '../numbers/exact-json.js';
import { fieldsOf, isReadOnly } from './field.js';

const MAX_ERRORS = 50;
const VALIDATION = { skipMissingProperties: true, stopAtFirstError: true, forbidUnknownValues: false };

/** Builds a DTO from what a client sent, or throws with every field at fault. */
export function parseDto<T extends object>(type: Type<T>, sent: unknown, source: 'body' | 'query'): T {
  const errors: FieldError[] = [];
  const isFromQuery = source === 'query';

  function build(dtoType: Type<object>, plain: unknown, path: string): object {
    const dto = new dtoType() as Record<string, unknown>;
    const report = (name: string, message: string): void => {
      if (errors.length < MAX_ERRORS) errors.push({ field: [path, name].filter(Boolean).join('.') || source, message });
    };
    if (!isRecord(plain)) {
      report('', 'must be a JSON object');
      return dto;
    }

    const fields = fieldsOf(dtoType);
    for (const name of Object.keys(plain)) {
      if (fields.has(name) || isReadOnly(dtoType, name)) continue;
      report(name.slice(0, 100), isFromQuery ? 'is not a parameter of this route' : 'is not a known field');
    }
    for (const [name, { optional, nullable, convert }] of fields) {
      const value = plain[name];
      if (value === undefined) {
        if (!optional) report(name, 'is required');
      } else if (value === null && !nullable) {
        report(name, 'must not be null');
      } else {
        dto[name] = convert && value !== null ? convert(value, isFromQuery) : value;
      }
    }
    for (const { property, constraints = {} } of validateSync(dto, VALIDATION)) {
      report(property, Object.values(constraints)[0] ?? 'is invalid');
      dto[property] = undefined;
    }
    for (const [name, { nested }] of fields) {
      const value = dto[name];
      if (!nested || !value) continue;
      const nestedPath = path ? `${path}.${name}` : name;
      dto[name] = Array.isArray(value)
        ? value.map((entry, index) => build(nested, entry, `${nestedPath}[${index}]`))
        : build(nested, value, nestedPath);
    }
    return dto;
  }

  const dto = build(type, sent, '');
  if (errors.length > 0) throw new InvalidInput(errors);
  return dto as T;
}
