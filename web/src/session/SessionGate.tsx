import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { App } from 'antd';
import { ApiError, createClient, unwrap } from 'inventrack/client';
import { lazy, type ReactNode, Suspense, useMemo, useState } from 'react';
import { formatsOf } from '../common/format';
import { Loaded } from '../common/Loaded';
import { type Session, SessionContext } from './session';
import { setToken, useToken } from './token';

const SignInPage = lazy(() => import('./SignInPage'));

const LOGOUT_MS = 5_000;

/** Ends a token on the server, and answers whether it has ended. */
async function logOut(token: string): Promise<boolean> {
  // `keepalive` lets the request finish when the tab is closed straight away.
  const options = { keepalive: true, signal: AbortSignal.timeout(LOGOUT_MS) };
  try {
    await unwrap(createClient({ token }).POST('/api/auth/logout', options));
    return true;
  } catch (error) {
    return error instanceof ApiError && error.status === 401;
  }
}

const newQueries = (): QueryClient =>
  new QueryClient({
    defaultOptions: { queries: { retry: false, networkMode: 'always' }, mutations: { networkMode: 'always' } },
  });

/** Shows its children to somebody who is signed in, and the sign-in page to anybody else. */
export function SessionGate({ children }: { children: ReactNode }): ReactNode {
  const token = useToken();
  // With the key, nothing that one person has loaded is left for the next.
  return (
    <WithQueries key={token}>
      {token ? (
        <SignedIn token={token}>{children}</SignedIn>
      ) : (
        <Suspense>
          <SignInPage />
        </Suspense>
      )}
    </WithQueries>
  );
}

function WithQueries({ children }: { children: ReactNode }): ReactNode {
  const [queries] = useState(newQueries);
  return <QueryClientProvider client={queries}>{children}</QueryClientProvider>;
}

function SignedIn({ token, children }: { token: string; children: ReactNode }): ReactNode {
  const api = useMemo(() => {
    const client = createClient({ token });
    client.use({ onResponse: ({ response }) => (response.status === 401 ? setToken(null) : undefined) });
    return client;
  }, [token]);
  const query = useQuery({
    queryKey: ['session'],
    queryFn: () => Promise.all([unwrap(api.GET('/api/auth/me')), unwrap(api.GET('/api/store'))]),
  });
  const { message } = App.useApp();

  const session = useMemo((): Session | undefined => {
    if (!query.data) return undefined;
    const [caller, store] = query.data;
    async function signOut(): Promise<void> {
      // First, so that a server that is away cannot keep anybody signed in.
      setToken(null);
      // An API key may be in use elsewhere.
      if (caller.id.startsWith('key:') || (await logOut(token))) return;
      message.warning(
        'You are signed out here, but the server could not end the session. It lasts until it expires.',
        10,
      );
    }
    return {
      api,
      caller,
      store,
      canWrite: caller.role !== 'viewer',
      isAdmin: caller.role === 'admin',
      signOut: () => void signOut(),
      ...formatsOf(store),
    };
  }, [api, query.data, token, message]);

  return session ? (
    <SessionContext value={session}>{children}</SessionContext>
  ) : (
    <Loaded query={query}>{() => null}</Loaded>
  );
}
