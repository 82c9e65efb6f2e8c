type Values = Record<string, unknown>;

const isObject = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** An empty field is left out, unless it had a value: then it is null, which clears that. So is a group of empty fields. */
function cleaned(value: unknown, initial: unknown): unknown {
  if (Array.isArray(value)) return value.map((entry) => cleaned(entry, undefined) ?? {});
  const nothing = initial === undefined || initial === null ? undefined : null;
  if (!isObject(value)) return value === '' || value === null || value === undefined ? nothing : value;
  const entries = Object.entries(value).map(
    ([name, part]) => [name, cleaned(part, isObject(initial) ? initial[name] : undefined)] as const,
  );
  const given = entries.filter(([, part]) => part !== undefined);
  return given.some(([, part]) => part !== null) ? Object.fromEntries(given) : nothing;
}

/** Whether a form's value says the same as the record's, which may have further fields. */
export function isSame(value: unknown, initial: unknown): boolean {
  if (Array.isArray(value))
    return (
      Array.isArray(initial) &&
      value.length === initial.length &&
      value.every((entry, index) => isSame(entry, initial[index]))
    );
  if (isObject(value))
    return Object.entries(value).every(([name, part]) => isSame(part, isObject(initial) ? initial[name] : undefined));
  return (value === '' ? null : (value ?? null)) === (initial ?? null);
}

/** What to send of a form. An edit sends only what was changed, so it undoes nothing that others did meanwhile. */
export function bodyOf(values: Values, initial: Values = {}, isEdit = false): Values {
  const entries = Object.entries(values).filter(([name, value]) => !isEdit || !isSame(value, initial[name]));
  return Object.fromEntries(
    entries
      .map(([name, value]) => [name, cleaned(value, isEdit ? initial[name] : undefined)] as const)
      .filter(([, value]) => value !== undefined),
  );
}
