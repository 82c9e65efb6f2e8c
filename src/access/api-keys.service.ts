import { hash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../platform/changes/change-log.js';
import { Database } from '../platform/database/database.js';
import type { ApiKeyDto, CreateApiKeyDto, IssuedApiKeyDto } from './api-key.dto.js';
import { ApiKeysRepository } from './api-keys.repository.js';

export const digestOf = (secret: string): string => hash('sha256', secret, 'base64url');

@Injectable()
export class ApiKeysService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly keys: ApiKeysRepository,
  ) {}

  create(input: CreateApiKeyDto): Promise<IssuedApiKeyDto> {
    return this.database.transaction(async () => {
      const key = `itk_${randomBytes(32).toString('base64url')}`;
      const stored = await this.keys.insert({ ...input, prefix: key.slice(0, 10), digest: digestOf(key) });
      this.changes.record('api_key.created', { id: stored.id, role: stored.role });
      return { ...stored, key };
    });
  }

  /** Makes an admin key for a store that never had a key. */
  createFirst(): Promise<string | undefined> {
    return this.database.transaction(async () => {
      if (!(await this.keys.lockAndCheckUnused())) return undefined;
      return (await this.create({ name: 'First start', role: 'admin' })).key;
    });
  }

  findByDigest(digest: string): Promise<ApiKeyDto | undefined> {
    return this.keys.findByDigest(digest);
  }
}
