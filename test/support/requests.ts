import fc from 'fast-check';
import { exampleOf } from './examples.js';
import { document } from './openapi.js';

const AWKWARD_TEXT = [
  '',
  ' ',
  '\0',
  '\ud800',
  "'",
  '%',
  '\\',
  '__proto__',
  '😀',
  'x'.repeat(3000),
  '1e999',
  '-0',
  '0001-01-01T00:00:00+23:59',
  '9999-12-31T23:59:59.999999Z',
];
const AWKWARD_NUMBERS = [0, -1, 0.00001, 2 ** 31, 2 ** 53 - 1, 99_999_999_999.9999, 999_999_999_999_999, 1e300];
const junk = fc.oneof(
  fc.constantFrom(...AWKWARD_TEXT, ...AWKWARD_NUMBERS, null, true, [], {}, [null], [[]]),
  fc.jsonValue({ maxDepth: 2 }),
);

/** Plausible values for text whose rules the schema does not state. */
const BY_NAME = {
  email: fc.nat(99).map((n) => `user${n}@shop.example`),
  country: fc.constantFrom('US', 'DE'),
  password: fc.constant('a long passphrase'),
  events: fc.constant(['order.*']),
  cursor: fc
    .tuple(fc.constantFrom('id', '-createdAt', 'price', 'name', 'row'), junk, junk)
    .map((parts) => Buffer.from(JSON.stringify(parts)).toString('base64url')),
  after: fc.constantFrom('0', '1', 'now'),
  // The store of this test refuses loopback, so no webhook is ever called.
  url: fc.constant('http://127.0.0.1/'),
};

/** Values that fit `schema`, or with `isBroken` ones that do but for a part here and there. */
function valuesOf(schema, isBroken, name = '') {
  if (schema.$ref) return valuesOf(document.components.schemas[schema.$ref.split('/').at(-1)], isBroken, name);
  const alternatives =
    schema.anyOf ?? schema.allOf ?? (Array.isArray(schema.type) && schema.type.map((type) => ({ ...schema, type })));
  if (alternatives) return fc.oneof(...alternatives.map((each) => valuesOf(each, isBroken, name)));
  const fitting = BY_NAME[name] ?? fittingValues(schema, isBroken);
  return isBroken ? fc.oneof({ weight: 6, arbitrary: fitting }, { weight: 1, arbitrary: junk }) : fitting;
}

function fittingValues(
  { type, format, enum: choices, minimum = -5, maximum, properties, required = [], items, minItems = 0 },
  isBroken,
) {
  if (choices) return fc.constantFrom(...choices);
  const min = Math.max(Math.ceil(minimum), -5);
  const small = fc.integer({ min, max: Math.max(min, Math.min(maximum ?? 2, 5)) });
  const mostlySmall = (extreme) =>
    fc.oneof({ weight: 5, arbitrary: small }, { weight: 1, arbitrary: fc.constant(maximum ?? extreme) });
  if (type === 'integer') return mostlySmall(Number.MAX_SAFE_INTEGER);
  if (type === 'number') return mostlySmall(99_999_999_999.9999);
  if (type === 'boolean') return fc.boolean();
  if (type === 'null') return fc.constant(null);
  if (type === 'array') return fc.array(valuesOf(items, isBroken), { minLength: minItems, maxLength: 3 });
  if (format === 'date-time')
    return fc
      .date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true })
      .map((date) => date.toISOString());
  if (type === 'string') return fc.string({ unit: 'grapheme', minLength: 1, maxLength: 6 });
  if (!properties) return fc.dictionary(fc.string(), fc.string(), { maxKeys: 2 });
  const fields = Object.entries(properties).map(([name, schema]) => [name, valuesOf(schema, isBroken, name)]);
  return fc.record(Object.fromEntries(fields), { requiredKeys: required });
}

const inUrl = (value) => encodeURIComponent((typeof value === 'string' ? value : JSON.stringify(value)).toWellFormed());

/** Requests for an operation of the OpenAPI file. */
export function requestsOf(operation, isBroken) {
  const { method, path, parameters = [], requestBody } = operation;
  const valuesIn = (place) =>
    parameters
      .filter((each) => each.in === place)
      .map(({ name, schema }) => valuesOf(schema, isBroken, name).map((value) => [name, inUrl(value)]));
  const query = valuesIn('query');
  const schema = requestBody?.content['application/json']?.schema;
  return fc
    .record({
      inPath: fc.tuple(...valuesIn('path')),
      inQuery: query.length > 0 ? fc.array(fc.oneof(...query), { maxLength: 2 }) : fc.constant([]),
      body: schema
        ? valuesOf(schema, isBroken).map((value) => JSON.stringify(value))
        : fc.constant(exampleOf(operation).body),
    })
    .map(({ inPath, inQuery, body }) => ({
      method,
      body,
      // An empty or dotted segment would make it another route.
      route: `${inPath.reduce((route, [name, value]) => route.replace(`{${name}}`, /^\.*$/.test(value) ? '0' : value), path)}?${inQuery.map((pair) => pair.join('=')).join('&')}`,
    }));
}
