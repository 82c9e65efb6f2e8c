import { Injectable } from '@nestjs/common';
import { ChangeFollower } from '../changes/change-follower.js';
import { ChangeLog } from '../changes/change-log.js';
import { ReadCache, type StaleAt } from './read-cache.js';

/** Makes caches that the change log keeps fresh. */
@Injectable()
export class Caches {
  readonly all: Pick<ReadCache<object>, 'resource' | 'hits' | 'misses'>[] = [];

  constructor(
    private readonly changes: ChangeLog,
    private readonly follower: ChangeFollower,
  ) {}

  create<T extends object>(resource: string, maxBytes: number, staleAt?: StaleAt<T>): ReadCache<T> {
    const cache = new ReadCache<T>(resource, maxBytes, this.follower, staleAt);
    this.changes.subscribe((subject) => cache.drop(subject));
    this.all.push(cache);
    return cache;
  }
}
