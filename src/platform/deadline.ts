interface Deadline {
  ms: number;
  /** Ends the work early, such as when the client has gone. */
  parent?: AbortSignal;
  reason: () => Error;
}

/** Runs `work` with a signal that aborts at the deadline, with its parent, or as soon as `work` fails. */
export async function withDeadline<T>(
  { ms, parent, reason }: Deadline,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  parent?.throwIfAborted();
  const controller = new AbortController();
  const follow = (): void => controller.abort(parent?.reason);
  const timer = setTimeout(() => controller.abort(reason()), ms);
  parent?.addEventListener('abort', follow);
  try {
    return await work(controller.signal);
  } catch (error) {
    // Stops the other branches of a Promise.all, whose results nobody will read.
    controller.abort(error);
    throw error;
  } finally {
    clearTimeout(timer);
    parent?.removeEventListener('abort', follow);
  }
}
