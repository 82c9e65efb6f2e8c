import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { Caches } from '../../platform/cache/caches.js';
import { BulkReader } from '../../platform/database/bulk-reader.js';
import { Database } from '../../platform/database/database.js';

@Injectable()
export class MetricsService {
  private readonly registry = new Registry();
  private readonly durations = new Histogram({
    name: 'http_request_duration_seconds',
    help: 'Time from the request to the end of its response.',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60],
    registers: [this.registry],
  });
  private readonly cacheReads = new Counter({
    name: 'inventrack_cache_reads_total',
    help: 'Reads of each cache, by hit or miss.',
    labelNames: ['cache', 'result'],
    registers: [this.registry],
  });
  private readonly deadlocks = new Counter({
    name: 'inventrack_deadlocks_total',
    help: 'Transactions that met a deadlock and were run again.',
    registers: [this.registry],
  });

  private readonly connections = new Gauge({
    name: 'inventrack_pool_connections',
    help: 'Database connections that are busy or idle, and callers waiting for one.',
    labelNames: ['pool', 'state'],
    registers: [this.registry],
  });

  constructor(
    private readonly caches: Caches,
    private readonly database: Database,
    private readonly bulkReader: BulkReader,
  ) {
    // The default metrics include nodejs_eventloop_lag_seconds and its percentiles.
    collectDefaultMetrics({ register: this.registry });
  }

  /** `route` is the pattern and not the path, so that there are only as many series as routes. */
  readonly observeRequest = (method: string, route: string, status: number, ms: number): void =>
    this.durations.observe({ method, route, status }, ms / 1000);

  render(): Promise<string> {
    this.cacheReads.reset();
    for (const { resource, hits, misses } of this.caches.all) {
      this.cacheReads.inc({ cache: resource, result: 'hit' }, hits);
      this.cacheReads.inc({ cache: resource, result: 'miss' }, misses);
    }
    this.deadlocks.reset();
    this.deadlocks.inc(this.database.deadlocks);
    const pools = { main: this.database.pool, export: this.bulkReader.pool };
    for (const [pool, { totalCount, idleCount, waitingCount }] of Object.entries(pools)) {
      this.connections.set({ pool, state: 'busy' }, totalCount - idleCount);
      this.connections.set({ pool, state: 'idle' }, idleCount);
      this.connections.set({ pool, state: 'waiting' }, waitingCount);
    }
    return this.registry.metrics();
  }
}
