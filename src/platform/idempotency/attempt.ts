/** A request with an `Idempotency-Key`. */
export interface Attempt {
  caller: string;
  key: string;
  fingerprint: string;
}

export interface Answer {
  status: number;
  location: string | null;
  body: string;
}
