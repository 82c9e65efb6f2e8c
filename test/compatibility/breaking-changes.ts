const LOWER_BOUNDS = ['minimum', 'minLength', 'minItems'];
const UPPER_BOUNDS = ['maximum', 'maxLength', 'maxItems'];

/** A schema with its references followed, and "or null" as one of its types. */
function plain(document, schema) {
  const { $ref, allOf, anyOf, oneOf, ...rest } = schema;
  if ($ref) return plain(document, document.components.schemas[$ref.split('/').at(-1)]);
  const parts = (allOf ?? anyOf ?? oneOf ?? []).map((part) => plain(document, part));
  const types = [rest.type ?? [], rest.nullable ? 'null' : [], ...parts.map(({ types }) => types)].flat();
  return { ...Object.assign({}, ...parts.toReversed()), ...rest, types };
}

/** What in the `now` description would break a program that was written against `before`. */
export function findBreakingChanges(before, now) {
  const found = new Set<string>();
  const lacks = (list, values) => values.some((value) => !list.includes(value));

  /** A request may be allowed more, and an answer may promise more. Answers may gain values of an enum. */
  function compare(oldSchema, newSchema, isRequest, place) {
    if (!newSchema) return void found.add(`${place} is gone`);
    const [old, next] = [plain(before, oldSchema), plain(now, newSchema)];
    if (isRequest ? lacks(next.types, old.types) : lacks(old.types, next.types)) found.add(`${place} has another type`);
    if (next.enum && (old.enum ? lacks(next.enum, old.enum) : isRequest)) found.add(`${place} has fewer values`);
    const isNarrower =
      LOWER_BOUNDS.some((bound) => next[bound] > (old[bound] ?? -Infinity)) ||
      UPPER_BOUNDS.some((bound) => next[bound] < (old[bound] ?? Infinity));
    if (isRequest && isNarrower) found.add(`${place} has narrower bounds`);
    const [wasRequired, isRequired] = [old.required ?? [], next.required ?? []];
    for (const name of isRequest ? isRequired : wasRequired) {
      if (!(isRequest ? wasRequired : isRequired).includes(name))
        found.add(`${place}.${name} is now ${isRequest ? 'required' : 'optional'}`);
    }
    for (const [name, schema] of Object.entries(old.properties ?? {}))
      compare(schema, next.properties?.[name], isRequest, `${place}.${name}`);
    if (old.items) compare(old.items, next.items, isRequest, `${place}[]`);
  }

  function compareContent(old, next, isRequest, place) {
    for (const [type, { schema }] of Object.entries(old?.content ?? {}))
      compare(schema, next?.content?.[type]?.schema, isRequest, `${place} ${type}`);
  }

  const parametersOf = ({ parameters = [] }) => ({
    properties: Object.fromEntries(parameters.map((each) => [`${each.in}.${each.name}`, each.schema])),
    required: parameters.filter(({ required }) => required).map((each) => `${each.in}.${each.name}`),
  });

  for (const [path, item] of Object.entries(before.paths)) {
    for (const [method, old] of Object.entries(item)) {
      const [place, next] = [`${method.toUpperCase()} ${path}`, now.paths[path]?.[method]];
      if (next?.operationId !== old.operationId) found.add(`${place} is gone, or has another operationId`);
      if (!next) continue;
      if (lacks(next['x-roles'], old['x-roles']) || (old.security?.length === 0 && next.security?.length !== 0))
        found.add(`${place} is open to fewer`);
      compare(parametersOf(old), parametersOf(next), true, place);
      if (next.requestBody?.required && !old.requestBody) found.add(`${place} now needs a body`);
      compareContent(old.requestBody, next.requestBody, true, `${place} body`);
      for (const [status, response] of Object.entries(old.responses)) {
        if (!next.responses[status]) found.add(`${place} ${status} is gone`);
        else compareContent(response, next.responses[status], false, `${place} ${status}`);
      }
    }
  }
  // The typed client exports them by name.
  for (const name of Object.keys(before.components.schemas))
    if (!now.components.schemas[name]) found.add(`${name} is gone`);
  return [...found];
}
