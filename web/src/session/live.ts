import { useQueryClient } from '@tanstack/react-query';
import { type InvenTrackClient, type Schemas, unwrap } from 'inventrack/client';
import { useEffect, useState } from 'react';
import { where } from '../common/calls';
import { useSession } from './session';

/** An event, or word that events may have been missed, so that whatever was loaded must be loaded again. */
export type News = Schemas['EventDto'] | 'gap';

const NAME = 'inventrack.events';
const REFRESH_MS = 1_000;
const RESTART_MS = 3_000;

const tabs = new BroadcastChannel(NAME);
const listeners = new Set<(news: News) => void>();

const tellThisTab = (news: News): void => listeners.forEach((listener) => listener(news));
tabs.onmessage = ({ data }: MessageEvent<News>): void => tellThisTab(data);

function tell(news: News): void {
  tellThisTab(news);
  tabs.postMessage(news);
}

/** Returns the way to stop listening. */
export function listen(listener: (news: News) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Follows the event stream for all tabs, until `signal` aborts. `onStart` says that no later change will be missed. */
async function follow(api: InvenTrackClient, signal: AbortSignal, onStart?: () => void): Promise<void> {
  for (let isFirst = true; !signal.aborted; isFirst = false) {
    try {
      const now = await unwrap(api.GET('/api/events', { ...where({ after: 'now' }), signal }));
      if (isFirst && onStart) onStart();
      else tell('gap');
      for await (const event of api.events({ after: now.nextCursor, signal })) tell(event);
    } catch {
      // The client resumes a lost connection by itself. This is a cursor that was refused, or never given.
      onStart?.();
      if (!signal.aborted) await new Promise((resolve) => setTimeout(resolve, RESTART_MS));
    }
  }
}

/**
 * A browser opens only six connections to a server, so the tabs take turns at holding the stream. Browsers have locks only
 * over HTTPS and on localhost. Elsewhere, each tab holds it while it is in sight.
 */
function followInTurn(api: InvenTrackClient, signal: AbortSignal, onStart: () => void): void {
  if (navigator.locks) {
    void navigator.locks.request(NAME, { ifAvailable: true }, (lock) => {
      if (lock) return follow(api, signal, onStart);
      onStart();
      return navigator.locks.request(NAME, { signal }, () => follow(api, signal)).catch(() => undefined);
    });
    return;
  }
  let turn = new AbortController();
  const start = (started?: () => void): void => {
    turn.abort();
    turn = new AbortController();
    if (document.hidden) started?.();
    else void follow(api, AbortSignal.any([signal, turn.signal]), started);
  };
  document.addEventListener('visibilitychange', () => start(), { signal });
  start(onStart);
}

/**
 * Refreshes what is on the screen after a change, at most once a second. Load nothing until it returns true: a change
 * between that load and the stream's start would be missed.
 */
export function useLiveUpdates(): boolean {
  const { api } = useSession();
  const queries = useQueryClient();
  const [hasStarted, setStarted] = useState(false);

  useEffect(() => {
    const stop = new AbortController();
    let hasNews = false;
    const stopListening = listen(() => (hasNews = true));
    const refresh = setInterval(() => {
      // A read that is under way may be older than the news.
      if (!hasNews || document.hidden || queries.isFetching() > 0) return;
      hasNews = false;
      void queries.invalidateQueries();
    }, REFRESH_MS);
    followInTurn(api, stop.signal, () => setStarted(true));
    return () => {
      stop.abort();
      stopListening();
      clearInterval(refresh);
    };
  }, [api, queries]);

  return hasStarted;
}
