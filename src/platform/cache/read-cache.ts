import { LRUCache } from 'lru-cache';
import type { ChangeFollower } from '../changes/change-follower.js';
import { runAsSystem } from '../scope.js';

const TIME_TO_LIVE_MS = 10 * 60_000;
/** A parsed record takes a few times the memory of its JSON, and its rendered body is kept with it. */
const BYTES_PER_JSON_CHARACTER = 6;

/** For the coarse clock of the LRU cache, and for the database's clock against ours. */
const CLOCK_MARGIN_MS = 2_000;

/** The moment at which a record changes by itself, if it does. Both are in milliseconds, as from `Date.now()`. */
export type StaleAt<T> = (record: T, readAt: number) => number | undefined;

export interface Lookup<T> {
  isHit: boolean;
  value: Promise<T>;
}

/**
 * Records of one resource, by id. It stores promises and not values:
 *
 * - A hit returns the promise that is already resolved, so it creates no promise and waits for nothing.
 * - A miss returns the promise of the load, which all who ask in the meantime share.
 * - A write drops both, so a load that began before the write is neither shared nor stored after it.
 */
export class ReadCache<T extends object> {
  hits = 0;
  misses = 0;
  private readonly resolved: LRUCache<string, Lookup<T>>;
  private readonly pending = new Map<string, Promise<T>>();

  constructor(
    readonly resource: string,
    maxBytes: number,
    private readonly follower: Pick<ChangeFollower, 'isCurrent' | 'catchUp'>,
    private readonly staleAt?: StaleAt<T>,
  ) {
    this.resolved = new LRUCache({ maxSize: maxBytes, ttl: TIME_TO_LIVE_MS, ttlResolution: 1000 });
  }

  /** Not `async`, which would wrap the stored promise in a new one. */
  get(id: number | string, load: () => Promise<T>): Lookup<T> {
    const key = `${this.resource}:${id}`;
    return this.follower.isCurrent() ? this.lookUp(key, load) : { isHit: false, value: this.lookUpLater(key, load) };
  }

  /** Forgets what a committed write names: `product:12`, `product:*` or `*`. */
  drop(subject: string): void {
    if (subject === `${this.resource}:*` || subject === '*') {
      this.resolved.clear();
      this.pending.clear();
    } else {
      this.resolved.delete(subject);
      this.pending.delete(subject);
    }
  }

  private lookUp(key: string, load: () => Promise<T>): Lookup<T> {
    const hit = this.resolved.get(key);
    if (hit) {
      this.hits++;
      return hit;
    }
    this.misses++;
    return { isHit: false, value: this.pending.get(key) ?? this.startLoad(key, load) };
  }

  private startLoad(key: string, load: () => Promise<T>): Promise<T> {
    // The result is shared, so it must not depend on who asked first.
    const promise = runAsSystem(load);
    const readAt = Date.now();
    this.pending.set(key, promise);
    const settle = (record?: T): void => {
      const wasDropped = this.pending.get(key) !== promise;
      if (wasDropped) return;
      this.pending.delete(key);
      if (record) this.store(key, promise, record, readAt);
    };
    // A load that fails is forgotten, so the next read tries again.
    promise.then(settle, () => settle());
    return promise;
  }

  private store(key: string, promise: Promise<T>, record: T, readAt: number): void {
    const staleAt = this.staleAt?.(record, readAt - CLOCK_MARGIN_MS) ?? Infinity;
    const ttl = Math.min(TIME_TO_LIVE_MS, staleAt - CLOCK_MARGIN_MS - Date.now());
    const size = JSON.stringify(Object.freeze(record)).length * BYTES_PER_JSON_CHARACTER;
    if (ttl > 0) this.resolved.set(key, { isHit: true, value: promise }, { size, ttl });
  }

  /** This process has not heard lately what the others wrote. It waits briefly for that, or else reads the database. */
  private async lookUpLater(key: string, load: () => Promise<T>): Promise<T> {
    if (await this.follower.catchUp()) return this.lookUp(key, load).value;
    this.misses++;
    return runAsSystem(load);
  }
}
