import {
  ApiExtension,
  ApiExtraModels,
  ApiHeader,
  ApiOperation,
  ApiParam,
  ApiResponse,
  getSchemaPath,
  type OpenAPIObject,
} from '@nestjs/swagger';
import { type EndpointSpec, idParametersOf } from './endpoint.js';
import { ProblemDto } from './problem.dto.js';

const BINARY = { schema: { type: 'string', format: 'binary' } };
const header = (description: string): { description: string; schema: { type: string } } => ({
  description,
  schema: { type: 'string' },
});

function bodyOf(mediaType: string): object {
  if (mediaType.startsWith('text/')) return { schema: { type: 'string' } };
  if (mediaType !== 'multipart/form-data') return BINARY;
  return { schema: { type: 'object', required: ['file'], properties: { file: BINARY.schema } } };
}

/** Only an answer with a body is stored, and never one that holds a secret. */
const takesKey = ({ method, secret, returns }: EndpointSpec): boolean => method === 'POST' && !secret && !!returns;

const editsRecord = ({ method, status }: EndpointSpec, path: string): boolean =>
  method === 'POST' ? status !== 201 && path.includes(':') : method !== 'GET';

function errorsOf(spec: EndpointSpec, path: string): Record<number, string | undefined> {
  const { method, access, errors = {} } = spec;
  const isIdempotent = takesKey(spec);
  const either = (...causes: (string | undefined)[]): string => causes.filter(Boolean).join(' Or: ');
  return {
    400: 'A field or parameter is invalid or unknown.',
    ...(access !== 'public' && {
      401: 'The credential is missing, unknown, expired or revoked.',
      403: 'The role of the credential may not do this.',
      429: 'The rate limit is used up. See `Retry-After`.',
    }),
    ...(/[:*]/.test(path) && { 404: 'There is no such record.' }),
    ...(editsRecord(spec, path) && { 412: '`If-Match` names an older version.' }),
    ...(method !== 'GET' && {
      408: 'The body arrived too slowly.',
      413: 'The body is too large.',
      415: 'The body is of another media type.',
    }),
    503: 'The database is away or the server is overloaded. See `Retry-After`.',
    ...errors,
    ...(isIdempotent && {
      409: either(errors[409], '`idempotency_key_in_use`.'),
      422: either(errors[422], '`idempotency_key_reused`.'),
    }),
  };
}

function describeSuccess({
  method,
  status,
  returns,
  produces = [],
  streams,
  summary,
}: EndpointSpec): MethodDecorator[] {
  const content = {
    ...Object.fromEntries(produces.map((type) => [type, BINARY])),
    ...(returns && { 'application/json': { schema: { $ref: getSchemaPath(returns) } } }),
  };
  const hasEtag = method === 'GET' && !streams;
  return [
    ApiResponse({
      status,
      description: status === 204 ? 'Done.' : `${summary}: the result.`,
      ...(status !== 204 && { content }),
      ...(status === 201 && { headers: { Location: header('Where to read what was created.') } }),
      ...(hasEtag && { headers: { ETag: header('For `If-None-Match` and `If-Match`.') } }),
    }),
    ...(hasEtag ? [ApiResponse({ status: 304, description: '`If-None-Match` names this version.' })] : []),
  ];
}

/** The Swagger decorators that a route's declaration stands for. */
export function describeEndpoint(spec: EndpointSpec, path: string): MethodDecorator[] {
  const { summary, description, access, returns, consumes, example, exampleIds } = spec;
  const rule = access === 'public' ? 'Open without credentials.' : `Roles: ${access.join(', ')}.`;
  const problem = { 'application/problem+json': { schema: { $ref: getSchemaPath(ProblemDto) } } };
  return [
    ApiOperation({
      summary,
      description: [description, rule].filter(Boolean).join('\n\n'),
      ...(access === 'public' && { security: [] }),
      ...(consumes && {
        requestBody: { required: true, content: Object.fromEntries(consumes.map((type) => [type, bodyOf(type)])) },
      }),
    }),
    ApiExtraModels(ProblemDto, ...(returns ? [returns] : [])),
    ...(example ? [ApiExtension('x-example', example)] : []),
    ...idParametersOf(path).map((name) =>
      ApiParam({ name, schema: { type: 'integer', minimum: 1 }, example: exampleIds?.[name] ?? 1 }),
    ),
    ...(takesKey(spec)
      ? [ApiHeader({ name: 'Idempotency-Key', ...header('A repeat within 24 hours gets the first answer.') })]
      : []),
    ...(editsRecord(spec, path) ? [ApiHeader({ name: 'If-Match', ...header('The ETag that was read.') })] : []),
    ...describeSuccess(spec),
    ...Object.entries(errorsOf(spec, path)).map(([status, text]) =>
      ApiResponse({ status: Number(status), description: text, content: problem }),
    ),
  ];
}

/** Moves each route's example onto its body, whose schema Swagger has meanwhile found from the handler's types. */
export function placeExamples(document: OpenAPIObject): void {
  type Operation = { 'x-example'?: object; requestBody?: { content: Record<string, { example?: object }> } };
  for (const operation of Object.values(document.paths).flatMap((item) => Object.values(item) as Operation[])) {
    const body = Object.values(operation.requestBody?.content ?? {})[0];
    if (body && 'x-example' in operation) body.example = operation['x-example'];
    delete operation['x-example'];
  }
}
