import type { InvenTrackClient, Schemas } from 'inventrack/client';
import { createContext, useContext } from 'react';
import type { Formats } from '../common/format';

export interface Session extends Formats {
  api: InvenTrackClient;
  caller: Schemas['CallerDto'];
  store: Schemas['StoreDto'];
  canWrite: boolean;
  isAdmin: boolean;
  signOut: () => void;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = (): Session => useContext(SessionContext)!;
