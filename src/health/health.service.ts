import { Injectable } from '@nestjs/common';
import type { HealthDto } from './health.dto.js';
import { HealthRepository } from './health.repository.js';

const DEADLINE_MS = 2_000;

@Injectable()
export class HealthService {
  private running?: Promise<HealthDto>;

  constructor(private readonly health: HealthRepository) {}

  /** Callers share a check under way: the route is open, and must not be a way to use up the pool. */
  check(): Promise<HealthDto> {
    return (this.running ??= this.probe().finally(() => (this.running = undefined)));
  }

  private async probe(): Promise<HealthDto> {
    try {
      const recordCount = await this.health.countProducts(AbortSignal.timeout(DEADLINE_MS));
      return { status: 'Healthy', database: 'Connected', recordCount, timestamp: new Date() };
    } catch {
      return { status: 'Unhealthy', database: 'Cannot connect', timestamp: new Date() };
    }
  }
}
