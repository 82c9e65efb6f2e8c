import { Injectable } from '@nestjs/common';
import { databaseDisk } from '../../platform/database/database-disk.js';
import { isDiskFull } from '../../platform/database/errors.js';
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
      const signal = AbortSignal.timeout(DEADLINE_MS);
      const { recordCount, isReadOnly } = await this.health.readState(signal);
      const storage = isReadOnly ? 'Read-only' : (await this.hasRoom(signal)) ? 'Writable' : 'Disk full';
      const status = storage === 'Writable' ? 'Healthy' : 'Unhealthy';
      return { status, database: 'Connected', storage, recordCount, timestamp: new Date() };
    } catch {
      const storage = databaseDisk.isFull() ? 'Disk full' : undefined;
      return { status: 'Unhealthy', database: 'Cannot connect', storage, timestamp: new Date() };
    }
  }

  /** An external database does not tell its free space. Once it has refused a write, trial writes show when that ends. */
  private async hasRoom(signal: AbortSignal): Promise<boolean> {
    if (databaseDisk.isFull()) return false;
    if (!databaseDisk.hasRefusedWrite) return true;
    try {
      await this.health.tryWrite(signal);
    } catch (error) {
      if (isDiskFull(error)) return false;
      throw error;
    }
    databaseDisk.hasRefusedWrite = false;
    return true;
  }
}
