import { HttpCode, RequestMapping, RequestMethod, UseInterceptors } from '@nestjs/common';
import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { describeEndpoint } from './describe-endpoint.js';
import { type EndpointOptions, endpoints, type EndpointSpec } from './endpoint.js';
import { WriteInterceptor } from './write.interceptor.js';

type RouteDecorator = (path: string, options: EndpointOptions) => MethodDecorator;

function route(method: EndpointSpec['method'], status: number): RouteDecorator {
  return (path, options) => (controller, name, descriptor) => {
    const args = Object.keys((Reflect.getMetadata(ROUTE_ARGS_METADATA, controller.constructor, name) ?? {}) as object);
    const takes = (type: RouteParamtypes): boolean => args.some((key) => key.startsWith(`${type}:`));
    const spec: EndpointSpec = {
      ...options,
      method,
      status: options.acts ? (options.returns ? 200 : 204) : status,
      takesQuery: takes(RouteParamtypes.QUERY),
      takesBody: takes(RouteParamtypes.BODY),
    };
    endpoints.set(descriptor.value as object, spec);
    const decorators = [
      RequestMapping({ path, method: RequestMethod[method] }),
      HttpCode(spec.status),
      ...(method === 'GET' ? [] : [UseInterceptors(WriteInterceptor)]),
      ...describeEndpoint(spec, path),
    ];
    for (const decorate of decorators) decorate(controller, name, descriptor);
  };
}

/** Nest's route decorators with the API's conventions built in: access rule, status code and OpenAPI description. */
export const Route = {
  Get: route('GET', 200),
  Post: route('POST', 201),
  Put: route('PUT', 204),
  Patch: route('PATCH', 204),
  Delete: route('DELETE', 204),
};
