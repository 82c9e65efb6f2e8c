import type { Type } from '@nestjs/common';

import { Reflector } from '@nestjs/core';
import type { AccessRule } from '../caller.js';

/** What a route declares about itself. The guards, the interceptor of a POST and the OpenAPI file all follow it. */
export interface EndpointOptions {
  summary: string;
  description?: string;
  access: AccessRule;
  /** The DTO of a JSON answer. */
  returns?: Type<object>;
  /** Media types of an answer that is not JSON. */
  produces?: string[];
  /** For an answer that is sent while it is made, and so has no ETag. */
  streams?: boolean;
  /** Media types of a body that is not JSON, which the route reads itself. */
  consumes?: string[];
  /** A body that Swagger UI can send as it is. */
  example?: object | string;
  /** The ids of the path's example, where they are not 1. One that ends a record aims at a spare one. */
  exampleIds?: Record<string, number>;
  /** For a POST that creates nothing: 200, or 204 without an answer. */
  status?: number;
  /** Whether the route has query parameters. By default only a GET with a DTO parameter has. Other routes refuse any. */
  takesQuery?: boolean;
  /** Where the created resource can be read, if not under the request's own path. */
  location?: (created: { id: number }) => string;
  /** For a POST whose body or answer holds a credential, which must not be stored under an Idempotency-Key. */
  secret?: boolean;
  /** For a POST whose service hands it to a `Batcher`, which then looks after its Idempotency-Key. */
  isBatched?: boolean;
  /** The refusals particular to this route, by status. */
  errors?: Record<number, string>;
}

export interface EndpointSpec extends EndpointOptions {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  status: number;
  takesQuery: boolean;
  takesBody: boolean;
}

export const Endpoint = Reflector.createDecorator<EndpointSpec>();

/** The parameters of a route's path that hold ids: `:id`, and those named like `:customerId`. */
export const idParametersOf = (path: string): string[] => path.match(/(?<=:)(id|\w+Id)\b/g) ?? [];
