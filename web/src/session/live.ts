import { useQueryClient } from '@tanstack/react-query';
import type { Schemas } from 'inventrack/client';
import { useEffect } from 'react';
import { useSession } from './session';

type Listener = (event: Schemas['EventDto']) => void;

const REFRESH_MS = 1_000;
const RESTART_MS = 3_000;
const listeners = new Set<Listener>();

/** Returns the way to stop listening. */
export function onEvent(listener: Listener): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Follows the event stream, and refreshes what is on the screen at most once a second. */
export function useLiveUpdates(): void {
  const { api } = useSession();
  const queries = useQueryClient();
  useEffect(() => {
    const stop = new AbortController();
    let hasNews = false;
    const refresh = setInterval(() => {
      if (hasNews) void queries.invalidateQueries({}, { cancelRefetch: false });
      hasNews = false;
    }, REFRESH_MS);

    async function follow(): Promise<void> {
      try {
        for await (const event of api.events({ signal: stop.signal })) {
          hasNews = true;
          for (const listener of listeners) listener(event);
        }
      } catch {
        if (!stop.signal.aborted) setTimeout(() => void follow(), RESTART_MS);
      }
    }
    void follow();
    return () => {
      stop.abort();
      clearInterval(refresh);
    };
  }, [api, queries]);
}
