export const ROLES = ['admin', 'staff', 'viewer', 'customer'] as const;
export type Role = (typeof ROLES)[number];

export interface Caller {
  /** Names the credential, such as `key:3` or `user:7`. Idempotency keys and rate limits are kept under it. */
  id: string;
  /** How the ledger names the caller. */
  actor: string;
  role: Role;
  /** Only a user has it. */
  email?: string;
  /** Only a user has it. */
  name?: string | null;
  /** Set for the customer role only. */
  customerId?: number;
}

/** Who may call a route. */
export const Access = {
  Public: 'public',
  Admin: ['admin'],
  Staff: ['admin', 'staff'],
  Readers: ['admin', 'staff', 'viewer'],
  Buyers: ['admin', 'staff', 'customer'],
  Everyone: ROLES,
} as const;

export type AccessRule = 'public' | readonly Role[];

/** The subject of a change after which every credential must be checked anew. */
export const ALL_CREDENTIALS = 'credential:*';
