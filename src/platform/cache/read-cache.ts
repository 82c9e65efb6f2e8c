import { LRUCache } from 'lru-cache';
import type { ChangeFollower } from '../changes/change-follower.js';
import { runShared } from '../scope.js';

const LIFE_MS = 10 * 60_000;
/** A parsed record takes a few times the memory of its JSON, and its rendered body is kept with it. */
const BYTES_PER_JSON_CHARACTER = 6;

export interface Lookup<T> {
  isHit: boolean;
  value: Promise<T>;
}

/** Records of one resource by id, kept until the change log names them. */
export class ReadCache<T extends object> {
  hits = 0;
  misses = 0;
  private readonly stored: LRUCache<string, Lookup<T>>;
  private readonly loading = new Map<string, Promise<T>>();

  constructor(
    readonly resource: string,
    maxBytes: number,
    private readonly follower: Pick<ChangeFollower, 'isCurrent' | 'catchUp'>,
  ) {
    this.stored = new LRUCache({ maxSize: maxBytes, ttl: LIFE_MS, ttlResolution: 1000 });
  }

  /** Not `async`: a hit hands back the promise that was stored, already resolved. */
  get(id: number | string, load: () => Promise<T>): Lookup<T> {
    if (this.follower.isCurrent()) return this.lookUp(id, load);
    // Changes made by other processes might have been missed, so what is stored cannot be trusted.
    const value = this.follower.catchUp().then((isCurrent) => {
      if (isCurrent) return this.lookUp(id, load).value;
      this.misses++;
      return runShared(load);
    });
    return { isHit: false, value };
  }

  private lookUp(id: number | string, load: () => Promise<T>): Lookup<T> {
    const key = `${this.resource}:${id}`;
    const hit = this.stored.get(key);
    if (hit) {
      this.hits++;
      return hit;
    }
    this.misses++;
    return { isHit: false, value: this.loading.get(key) ?? this.startLoad(key, load) };
  }

  drop(subject: string): void {
    if (subject === `${this.resource}:*` || subject === '*') {
      this.stored.clear();
      this.loading.clear();
    } else {
      this.stored.delete(subject);
      this.loading.delete(subject);
    }
  }

  private startLoad(key: string, load: () => Promise<T>): Promise<T> {
    const value = runShared(load);
    this.loading.set(key, value);
    // A write removes the load from `loading`, so one that began before the write neither is joined nor stored after it.
    const finish = (): boolean => this.loading.get(key) === value && this.loading.delete(key);
    value.then((record) => {
      if (!finish()) return;
      const size = JSON.stringify(Object.freeze(record)).length * BYTES_PER_JSON_CHARACTER;
      this.stored.set(key, { isHit: true, value }, { size });
    }, finish);
    return value;
  }
}
