import { applyDecorators, Delete, Get, HttpCode, HttpStatus, Patch, Post, Put, UseInterceptors } from '@nestjs/common';
import { describeEndpoint } from './describe-endpoint.js';
import { Endpoint, type EndpointOptions, type EndpointSpec } from './endpoint.js';
import { PostInterceptor } from './post.interceptor.js';
import { Roles } from './roles.decorator.js';

type Shorthand = (path: string, options: EndpointOptions) => MethodDecorator;

const NEST_DECORATORS = { GET: Get, POST: Post, PUT: Put, PATCH: Patch, DELETE: Delete };

function takesDto(controller: object, handler: string | symbol): boolean {
  const types = Reflect.getMetadata('design:paramtypes', controller, handler) as unknown[];
  return types.some((type) => ![Number, String, Array, Object].some((builtIn) => builtIn === type));
}

function shorthandFor(method: EndpointSpec['method'], defaultStatus: HttpStatus): Shorthand {
  return (path, options) => (controller, handler, descriptor) => {
    const hasDto = takesDto(controller, handler);
    const defaults = { status: defaultStatus, takesQuery: hasDto && method === 'GET' };
    const spec: EndpointSpec = { ...defaults, ...options, method, takesBody: hasDto };
    applyDecorators(
      NEST_DECORATORS[method](path),
      HttpCode(spec.status),
      Roles(spec.access),
      Endpoint(spec),
      ...(method === 'POST' && spec.returns ? [UseInterceptors(PostInterceptor)] : []),
      ...describeEndpoint(spec, path),
    )(controller, handler, descriptor);
  };
}

/** Shorthand for `@Get` and its siblings, `@HttpCode`, `@Roles` and the Swagger decorators, by this API's conventions. */
export const Route = {
  Get: shorthandFor('GET', HttpStatus.OK),
  Post: shorthandFor('POST', HttpStatus.CREATED),
  Put: shorthandFor('PUT', HttpStatus.NO_CONTENT),
  Patch: shorthandFor('PATCH', HttpStatus.NO_CONTENT),
  Delete: shorthandFor('DELETE', HttpStatus.NO_CONTENT),
};
