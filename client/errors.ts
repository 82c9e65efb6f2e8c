import type { components } from './schema.js';

export type Problem = components['schemas']['ProblemDto'];

/** A refusal by the API. */
export class ApiError extends Error {
  readonly status: number;
  readonly problem: Partial<Problem>;

  /** `body` is no problem document when a proxy answered instead. */
  constructor(response: Response, body: unknown) {
    const problem: Partial<Problem> = typeof body === 'object' && body !== null ? body : {};
    super(problem.detail ?? `The server answered ${response.status}.`);
    this.name = 'ApiError';
    this.status = response.status;
    this.problem = problem;
  }
}

/** The data of a call, or else its problem thrown as an `ApiError`. */
export async function unwrap<Data>(call: Promise<{ data?: Data; error?: unknown; response: Response }>): Promise<Data> {
  const { data, error, response } = await call;
  if (!response.ok) throw new ApiError(response, error);
  return data as Data;
}
