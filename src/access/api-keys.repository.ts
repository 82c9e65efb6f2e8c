import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository } from '../platform/database/record.repository.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { ApiKeyDto, type ApiKeyPage } from './api-key.dto.js';
import { ApiKey } from './api-key.entity.js';

@Injectable()
export class ApiKeysRepository extends RecordRepository<ApiKey, ApiKeyDto> {
  constructor(@InjectRepository(ApiKey) repository: Repository<ApiKey>) {
    super(repository, ApiKeyDto, 'API key');
  }

  list(query: PageQuery): Promise<ApiKeyPage> {
    return this.page(query);
  }

  findByDigest(digest: string): Promise<ApiKey | null> {
    return this.repository.findOneBy({ digest });
  }

  /** Whether the store never had a key. The lock makes two first starts take turns, so that only one sees none. */
  async lockAndCheckUnused(): Promise<boolean> {
    await this.database.write(sql`LOCK TABLE api_keys IN SHARE ROW EXCLUSIVE MODE`);
    return !(await this.repository.exists({ withDeleted: true }));
  }
}
