import type { Type } from '@nestjs/common';
import { field, propertiesOf } from './field.js';

const READ_ONLY = Symbol('read-only fields');

/** Lets a body repeat the other fields of `source`, which are then ignored. */
export function AlsoIgnores(source: Type<object>): (type: Type<object>) => void {
  return (type) => Reflect.defineMetadata(READ_ONLY, [...readOnlyFieldsOf(type), ...propertiesOf(source).keys()], type);
}

export const readOnlyFieldsOf = (type: Type<object>): string[] =>
  (Reflect.getMetadata(READ_ONLY, type) as string[] | undefined) ?? [];

/**
 * The body that writes a resource: some of its fields, under the same rules. Unlike with `PickType`, its other fields
 * are ignored when sent, so that a client can GET, edit and PUT.
 */
export function InputOf<
  T extends object,
  Needed extends keyof T & string = never,
  Optional extends keyof T & string = never,
>(
  resource: Type<T>,
  pick: { required?: readonly Needed[]; optional?: readonly Optional[] },
): Type<Pick<T, Needed> & Partial<Pick<T, Optional>>> {
  @AlsoIgnores(resource)
  class Input {}
  const optional = new Set<string>(pick.optional);
  const picked = new Set<string>([...(pick.required ?? []), ...optional]);
  for (const [name, spec] of propertiesOf(resource)) {
    if (!picked.has(name)) continue;
    if (!spec) throw new Error(`InputOf needs ${resource.name}.${name} to have a field decorator. Else use PickType.`);
    field({ ...spec, optional: optional.has(name) })(Input.prototype, name);
  }
  return Input as Type<Pick<T, Needed> & Partial<Pick<T, Optional>>>;
}
