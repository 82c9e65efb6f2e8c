import { Injectable } from '@nestjs/common';
import { ChangeFollower } from '../changes/change-follower.js';
import { ChangeLog } from '../changes/change-log.js';
import { ReadCache } from './read-cache.js';

/** Makes caches that the change log keeps fresh. */
@Injectable()
export class Caches {
  readonly all: Pick<ReadCache<object>, 'resource' | 'hits' | 'misses'>[] = [];

  constructor(
    private readonly changes: ChangeLog,
    private readonly follower: ChangeFollower,
  ) {}

  create<T extends object>(resource: string, maxBytes: number): ReadCache<T> {
    const cache = new ReadCache<T>(resource, maxBytes, this.follower);
    this.changes.subscribe((subject) => cache.drop(subject));
    this.all.push(cache);
    return cache;
  }
}
