import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { ApiKeyDto, type ApiKeyPage } from './api-key.dto.js';
import { ApiKey } from './api-key.entity.js';

@Injectable()
export class ApiKeysRepository extends TableRepository<ApiKey, ApiKeyDto> {
  protected readonly noun = 'API key';
  protected readonly entity = ApiKey;
  protected readonly view = new View(ApiKeyDto, 'api_keys');
  protected override readonly visible = sql`revoked_at IS NULL`;

  list(query: PageQuery): Promise<ApiKeyPage> {
    return this.page(query);
  }

  async findByDigest(digest: string): Promise<ApiKeyDto | undefined> {
    const [key] = await this.database.read<ApiKeyDto>(
      sql`SELECT ${this.view.columns} FROM api_keys WHERE digest = ${digest} AND ${this.visible}`,
    );
    return key;
  }

  /** Holds off other writers of keys, so that of two first starts only one sees none. */
  async lockAndCheckUnused(): Promise<boolean> {
    await this.database.write(sql`LOCK TABLE api_keys IN SHARE ROW EXCLUSIVE MODE`);
    return !(await this.database.writer.exists(ApiKey));
  }
}
