import type { Type } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { validate, type ValidationError } from 'class-validator';
import { type FieldError, InvalidInput } from '../failures.js';
import { isRecord } from '../numbers/exact-json.js';
import { propertiesOf } from './field.js';
import { readOnlyFieldsOf } from './input-of.js';
import { rememberRules } from './remember-rules.js';
import { inZone, LocalTime, type TimeZone } from './time.js';

const MAX_ERRORS = 50;
const VALIDATION = { whitelist: true, forbidNonWhitelisted: true, stopAtFirstError: true, forbidUnknownValues: false };

rememberRules();

type Source = 'body' | 'query';

const unknownIn = (source: Source): string =>
  source === 'query' ? 'is not a parameter of this route' : 'is not a known field';

/** class-transformer would call a key named `constructor`, and takes quadratic time in the number of keys. */
function transformable(value: unknown, name: string): unknown {
  if (Array.isArray(value)) return value.map((entry) => transformable(entry, name));
  if (!isRecord(value)) return value;
  if (Object.keys(value).length > 1000) throw InvalidInput.of(name, 'must have at most 1000 keys');
  const entries = Object.entries(value).filter(([key]) => key !== 'constructor');
  return Object.fromEntries(entries.map(([key, entry]) => [key, transformable(entry, key)]));
}

/**
 * Builds a DTO from what a client sent, or throws with every field at fault. Our own field decorators convert their
 * values themselves, and properties with only class-validator's go through class-transformer, as in `ValidationPipe`.
 */
export async function parseDto<T extends object>(
  type: Type<T>,
  sent: unknown,
  source: Source,
  zone?: TimeZone,
): Promise<T> {
  const errors: FieldError[] = [];
  const report = (path: string, message: string): void => {
    if (errors.length < MAX_ERRORS) errors.push({ field: path.replace(/^\./, '') || source, message });
  };

  function reportAll(parent: string, { property, constraints = {}, children = [], target }: ValidationError): void {
    const path = Array.isArray(target) ? `${parent}[${property}]` : `${parent}.${property}`;
    const [message] = Object.values(constraints);
    if (constraints.whitelistValidation) report(path, unknownIn(source));
    else if (message) report(path, message.startsWith(`${property} `) ? message.slice(property.length + 1) : message);
    for (const child of children) reportAll(path, child);
  }

  async function build(dtoType: Type<object>, plain: unknown, path: string): Promise<object | void> {
    if (!isRecord(plain)) return report(path, 'must be a JSON object');
    const properties = propertiesOf(dtoType);
    const standard: string[] = [];
    for (const name of Object.keys(plain)) {
      if (properties.has(name) && !properties.get(name)) standard.push(name);
      if (properties.has(name) || readOnlyFieldsOf(dtoType).includes(name)) continue;
      report(`${path}.${name.slice(0, 100)}`, unknownIn(source));
    }
    const dto = (
      standard.length > 0
        ? plainToInstance(dtoType, Object.fromEntries(standard.map((name) => [name, transformable(plain[name], name)])))
        : new dtoType()
    ) as Record<string, unknown>;
    for (const [name, spec] of properties) {
      const value = plain[name];
      if (spec && value !== undefined)
        dto[name] = spec.convert && value !== null ? spec.convert(value, source === 'query') : value;
    }

    const faults = await validate(dto, VALIDATION);
    for (const name of faults.length > 0 ? properties.keys() : []) {
      const fault = faults.find(({ property }) => property === name);
      if (!fault) continue;
      reportAll(path, fault);
      dto[name] = undefined;
    }

    for (const [name, spec] of properties) {
      const value = dto[name];
      if (zone && value instanceof LocalTime) dto[name] = await inZone(value, zone);
      if (!spec?.nested || !value || typeof value !== 'object') continue;
      if (!Array.isArray(value)) dto[name] = await build(spec.nested, value, `${path}.${name}`);
      else
        dto[name] = await Promise.all(
          value.map((entry, index) => build(spec.nested!, entry, `${path}.${name}[${index}]`)),
        );
    }
    return dto;
  }

  const dto = await build(type, sent, '');
  if (errors.length > 0) throw new InvalidInput(errors);
  return dto as T;
}
