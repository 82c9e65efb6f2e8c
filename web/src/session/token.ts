import { useSyncExternalStore } from 'react';

// Session storage ends with the tab, so a key does not linger on a shared computer. Open tabs pass it to each other.
const STORAGE_KEY = 'inventrack.token';

type Message = 'ask' | { token: string | null };

const tabs = new BroadcastChannel(STORAGE_KEY);
const listeners = new Set<() => void>();
const read = (): string | null => sessionStorage.getItem(STORAGE_KEY);

function keep(token: string | null): void {
  if (token) sessionStorage.setItem(STORAGE_KEY, token);
  else sessionStorage.removeItem(STORAGE_KEY);
  for (const listener of listeners) listener();
}

tabs.onmessage = ({ data }: MessageEvent<Message>): void => {
  if (data !== 'ask') keep(data.token);
  else if (read()) tabs.postMessage({ token: read() });
};
if (!read()) tabs.postMessage('ask');

/** Signs all tabs in, or with null out. */
export function setToken(token: string | null): void {
  keep(token);
  tabs.postMessage({ token });
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useToken = (): string | null => useSyncExternalStore(subscribe, read);
