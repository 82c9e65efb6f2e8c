import { LRUCache } from 'lru-cache';
import { Failure } from '../platform/failures.js';

const WINDOW_MS = 60_000;
const MAX_KEYS = 100_000;

/** Counts uses for each key in windows of a minute, in this process. It is synchronous, for the hot path. */
export class RateLimiter {
  private readonly windows = new LRUCache<string, { endsAt: number; used: number }>({ max: MAX_KEYS });

  constructor(
    private readonly perMinute: number,
    private readonly detail: string,
  ) {}

  assertNotUsedUp(key: string): void {
    const { used, endsAt } = this.windowOf(key);
    if (used < this.perMinute) return;
    const retryAfterSeconds = Math.max(1, Math.ceil((endsAt - performance.now()) / 1000));
    throw Object.assign(new Failure('rate_limited', 'rate_limited', this.detail), { retryAfterSeconds });
  }

  use(key: string): void {
    this.assertNotUsedUp(key);
    this.windowOf(key).used++;
  }

  private windowOf(key: string): { endsAt: number; used: number } {
    const now = performance.now();
    let window = this.windows.get(key);
    if (!window || window.endsAt <= now) this.windows.set(key, (window = { endsAt: now + WINDOW_MS, used: 0 }));
    return window;
  }
}
