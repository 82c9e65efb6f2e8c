import type { InvenTrackClient, Schemas } from 'inventrack/client';
import { createContext, useContext } from 'react';

export interface Session {
  api: InvenTrackClient;
  caller: Schemas['CallerDto'];
  canWrite: boolean;
  money: (amount: number) => string;
  signOut: () => void;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = (): Session => useContext(SessionContext)!;
