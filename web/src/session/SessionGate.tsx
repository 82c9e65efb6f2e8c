import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { App } from 'antd';
import { ApiError, createClient, type Schemas, unwrap } from 'inventrack/client';
import { type ReactNode, useCallback, useMemo, useState } from 'react';
import { Loaded } from '../common/Loaded';
import { SessionContext } from './session';
import { SignInPage } from './SignInPage';

// Session storage ends with the tab, so a key does not linger on a shared computer.
const STORAGE_KEY = 'inventrack.token';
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

/** Shows its children to somebody who is signed in, and the sign-in page to anybody else. */
export function SessionGate({ children }: { children: ReactNode }): ReactNode {
  const [token, setToken] = useState(sessionStorage.getItem(STORAGE_KEY));
  const [queries] = useState(
    () => new QueryClient({ defaultOptions: { queries: { retry: false, networkMode: 'always' } } }),
  );
  const forget = useCallback(() => {
    sessionStorage.removeItem(STORAGE_KEY);
    setToken(null);
    queries.clear();
  }, [queries]);
  const signIn = (accepted: string): void => {
    sessionStorage.setItem(STORAGE_KEY, accepted);
    setToken(accepted);
  };

  return (
    <QueryClientProvider client={queries}>
      {token ? (
        <SignedIn token={token} forget={forget}>
          {children}
        </SignedIn>
      ) : (
        <SignInPage onToken={signIn} />
      )}
    </QueryClientProvider>
  );
}

function SignedIn({ token, forget, children }: { token: string; forget: () => void; children: ReactNode }): ReactNode {
  const api = useMemo(() => {
    const client = createClient({ token });
    client.use({ onResponse: ({ response }) => (response.status === 401 ? forget() : undefined) });
    return client;
  }, [token, forget]);
  const me = useQuery({ queryKey: ['me'], queryFn: () => unwrap(api.GET('/api/auth/me')), staleTime: 'static' });
  const { message } = App.useApp();

  async function signOut({ id }: Schemas['CallerDto']): Promise<void> {
    // First, so that a server that is away cannot keep anybody signed in.
    forget();
    // An API key may be in use elsewhere.
    if (id.startsWith('key:') || (await logOut(token))) return;
    message.warning(
      'You are signed out here, but the server could not end the session. It lasts until it expires.',
      10,
    );
  }

  return (
    <Loaded query={me}>
      {(caller) => {
        const format = new Intl.NumberFormat(undefined, {
          style: 'currency',
          currency: caller.currency,
          maximumFractionDigits: 4,
        });
        const session = {
          api,
          caller,
          signOut: () => void signOut(caller),
          canWrite: caller.role !== 'viewer',
          money: (amount: number) => format.format(amount),
        };
        return <SessionContext value={session}>{children}</SessionContext>;
      }}
    </Loaded>
  );
}
