export type FailureKind =
  | 'invalid'
  | 'unauthenticated'
  | 'forbidden'
  | 'not_found'
  | 'method_not_allowed'
  | 'not_acceptable'
  | 'too_slow'
  | 'conflict'
  | 'gone'
  | 'stale'
  | 'too_large'
  | 'unsupported_type'
  | 'unprocessable'
  | 'rate_limited'
  | 'upstream_failed'
  | 'unavailable'
  | 'upstream_timeout';

export interface FieldError {
  field: string;
  message: string;
}

/** A refusal that the caller can act on. Services throw these; only the HTTP edge knows their status codes. */
export class Failure extends Error {
  retryAfterSeconds?: number;

  constructor(
    readonly kind: FailureKind,
    readonly code: string,
    detail: string,
    /** Further members of the problem document. */
    readonly facts: object = {},
  ) {
    super(detail);
  }
}

export class InvalidInput extends Failure {
  constructor(readonly errors: FieldError[]) {
    const named = errors.slice(0, 3).map(({ field, message }) => `${field} ${message}`);
    const rest = errors.length > named.length ? '; and more' : '';
    super('invalid', 'invalid_input', `${named.join('; ')}${rest}.`, { errors });
  }

  static of(field: string, message: string): InvalidInput {
    return new InvalidInput([{ field, message }]);
  }
}

/** The record that the path names does not exist. */
export class NotFound extends Failure {
  constructor(noun: string, id: number | string) {
    super('not_found', 'not_found', `There is no ${noun} ${id}.`);
  }
}

/** A record that the body names does not exist. */
export class UnknownReference extends Failure {
  constructor(field: string, noun: string, id: number | string = `with this ${field}`) {
    super('unprocessable', 'unknown_reference', `There is no ${noun} ${id}.`, {
      errors: [{ field, message: `names no ${noun}` }],
    });
  }
}

/** The body is well formed, but does not fit the records that it names. */
export class Unprocessable extends Failure {
  constructor(code: string, detail: string, facts?: object) {
    super('unprocessable', code, detail, facts);
  }
}

/** A business rule refuses the request as things stand. */
export class Conflict extends Failure {
  constructor(code: string, detail: string, facts?: object) {
    super('conflict', code, detail, facts);
  }
}

export class Unavailable extends Failure {
  constructor(code: string, detail: string, retryAfterSeconds = 1) {
    super('unavailable', code, detail);
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

/** Ends the work of a request whose answer nobody will read. */
export const clientGone = (): Unavailable => new Unavailable('client_gone', 'The client closed the connection.');

/** A mistake in how a command was run. It is printed without a stack trace. */
export class UsageError extends Error {}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or PostgreSQL error. */
export function codeOf(error: unknown): string | undefined {
  const { code } = (error ?? {}) as { code?: unknown };
  return typeof code === 'string' ? code : undefined;
}
