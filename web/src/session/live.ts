import { useQueryClient } from '@tanstack/react-query';
import { type Schemas, unwrap } from 'inventrack/client';
import { useEffect, useState } from 'react';
import { useSession } from './session';

interface Listener {
  onEvent: (event: Schemas['EventDto']) => void;
  /** Events may have been missed, so whatever was loaded must be loaded again. */
  onGap: () => void;
}

const REFRESH_MS = 1_000;
const RESTART_MS = 3_000;
const listeners = new Set<Listener>();

/** Returns the way to stop listening. */
export function listen(listener: Listener): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/**
 * Follows the event stream, and refreshes what is on the screen at most once a second. Load nothing until it returns
 * true: a change between that load and the stream's start would be missed.
 */
export function useLiveUpdates(): boolean {
  const { api } = useSession();
  const queries = useQueryClient();
  const [hasStarted, setStarted] = useState(false);
  useEffect(() => {
    const stop = new AbortController();
    const { signal } = stop;
    let hasNews = false;
    const refresh = setInterval(() => {
      if (hasNews) void queries.invalidateQueries({}, { cancelRefetch: false });
      hasNews = false;
    }, REFRESH_MS);

    async function follow(isAfterGap: boolean): Promise<void> {
      try {
        const now = await unwrap(api.GET('/api/events', { params: { query: { after: 'now' } }, signal }));
        setStarted(true);
        if (isAfterGap) {
          void queries.invalidateQueries();
          for (const listener of listeners) listener.onGap();
        }
        for await (const event of api.events({ after: now.nextCursor, signal })) {
          hasNews = true;
          for (const listener of listeners) listener.onEvent(event);
        }
      } catch {
        // The client resumes a lost connection by itself. This is a cursor that was refused, or never given.
        if (signal.aborted) return;
        setStarted(true);
        setTimeout(() => void follow(true), RESTART_MS);
      }
    }
    void follow(false);
    return () => {
      stop.abort();
      clearInterval(refresh);
    };
  }, [api, queries]);
  return hasStarted;
}
