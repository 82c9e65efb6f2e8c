import { setMaxListeners } from 'node:events';
import { currentDeadline, currentRequest, runWithDeadline } from './scope.js';

/** Stops waiting for `work` when `signal` aborts. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.finally(() => signal.removeEventListener('abort', abort)).then(resolve, reject);
  });
}

interface Deadline {
  ms: number;
  /** Ends the work early. By default it is an enclosing deadline, or else the client's leaving. */
  parent?: AbortSignal;
  reason: () => Error;
}

/**
 * Runs `work` with a signal that aborts at the deadline, with its parent, or as soon as `work` fails. The signal cancels
 * every query that `work` has started outside a transaction.
 */
export async function withDeadline<T>(
  { ms, parent = currentDeadline() ?? currentRequest()?.signal, reason }: Deadline,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  parent?.throwIfAborted();
  const controller = new AbortController();
  // Each waiting query listens, and a fan-out has more of them than Node's warning allows for.
  setMaxListeners(0, controller.signal);
  const follow = (): void => controller.abort(parent?.reason);
  const timer = setTimeout(() => controller.abort(reason()), ms);
  parent?.addEventListener('abort', follow);
  try {
    return await abortable(
      runWithDeadline(controller.signal, () => work(controller.signal)),
      controller.signal,
    );
  } catch (error) {
    // Stops the other branches of a Promise.all, whose results nobody will read.
    controller.abort(error);
    throw error;
  } finally {
    clearTimeout(timer);
    parent?.removeEventListener('abort', follow);
  }
}
