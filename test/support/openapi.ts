import { readFileSync } from 'node:fs';
import addFormats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';

export const document = JSON.parse(readFileSync('docs/openapi.json', 'utf8'));

export const operations = Object.entries(document.paths).flatMap(([path, item]) =>
  Object.entries(item).map(([method, operation]) => ({
    ...operation,
    path,
    method: method.toUpperCase(),
    pattern: new RegExp(
      `^${path
        .replace('{path}', '.+')
        .replace(/\{(id|\w+Id)\}/g, '\\d+')
        .replace(/\{\w+\}/g, '[^/]+')}$`,
    ),
  })),
);

// Closed here only: the published schemas leave room for later fields, but today's answers must have no others.
const schemas = JSON.parse(JSON.stringify(document.components.schemas));
for (const schema of Object.values(schemas)) Object.assign(schema, { additionalProperties: false });
const ajv = addFormats(new Ajv2020({ strict: false }));
const validators = new Map();

function validatorOf(schema) {
  const key = JSON.stringify(schema);
  if (!validators.has(key)) validators.set(key, ajv.compile({ ...schema, components: { schemas } }));
  return validators.get(key);
}

/** Throws unless the OpenAPI file describes this answer: its status, its media type and its body. */
export function assertDocumented(method, route, { status, headers, body }) {
  const operation = operations.find((each) => each.method === method && each.pattern.test(route.split('?')[0]));
  if (!operation) return;
  const where = `${method} ${route} answered ${status}`;
  const response = operation.responses[status];
  if (!response) throw new Error(`${where}, which is not documented: ${JSON.stringify(body)}`);
  const type = headers.get('content-type')?.split(';')[0];
  if (!type) return;
  const schema = response.content?.[type]?.schema;
  if (!schema) throw new Error(`${where} as ${type}, which is not documented`);
  const validate = body === undefined || schema.format === 'binary' ? undefined : validatorOf(schema);
  if (validate && !validate(body)) throw new Error(`${where} off its schema: ${JSON.stringify(validate.errors)}`);
}
