import { hash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ALL_CREDENTIALS } from '../platform/caller.js';
import { ChangeLog } from '../platform/changes/change-log.js';
import { Database } from '../platform/database/database.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { RequestContext } from '../platform/request-context.js';
import type { ApiKeyDto, ApiKeyPage, CreateApiKeyDto, IssuedApiKeyDto } from './api-key.dto.js';
import { ApiKeysRepository } from './api-keys.repository.js';
import { UsersService } from './users.service.js';

const LAST_USE_PRECISION_MS = 60_000;

export const digestOf = (secret: string): string => hash('sha256', secret, 'base64url');

@Injectable()
export class ApiKeysService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly users: UsersService,
    private readonly keys: ApiKeysRepository,
  ) {}

  create(input: CreateApiKeyDto): Promise<IssuedApiKeyDto> {
    return this.database.transaction(async () => {
      const key = `itk_${randomBytes(32).toString('base64url')}`;
      const stored = await this.keys.insert({ ...input, prefix: key.slice(0, 10), digest: digestOf(key) });
      this.changes.record('api_key.created', { id: stored.id, role: stored.role }, { after: input });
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

  list(query: PageQuery): Promise<ApiKeyPage> {
    return this.keys.list(query);
  }

  get(id: number): Promise<ApiKeyDto> {
    return this.keys.get(id);
  }

  revoke(id: number): Promise<void> {
    return this.database.transaction(async () => {
      const { role } = this.context.checkIfMatch(await this.keys.lock(id));
      if (role === 'admin') await this.users.assertAnotherAdmin();
      await this.keys.update(id, { revokedAt: new Date() });
      this.changes.record('api_key.revoked', { id }, { subject: ALL_CREDENTIALS });
    });
  }

  /** Finds a key that is being used, and notes the use. Only a miss of the credential cache gets here. */
  async use(secret: string): Promise<ApiKeyDto | undefined> {
    const key = /^itk_[\w-]{43}$/.test(secret) ? await this.keys.findByDigest(digestOf(secret)) : undefined;
    if (key && Date.now() - (key.lastUsedAt?.getTime() ?? 0) > LAST_USE_PRECISION_MS) {
      await this.database.transaction(() => this.keys.update(key.id, { lastUsedAt: new Date() }));
    }
    return key ?? undefined;
  }
}
