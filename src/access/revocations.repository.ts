import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { Repository } from 'typeorm';
import { Database } from '../platform/database/database.js';
import { CustomerRevocation, RevokedToken } from './revocation.entity.js';

@Injectable()
export class RevocationsRepository {
  constructor(
    private readonly database: Database,
    @InjectRepository(RevokedToken) private readonly tokens: Repository<RevokedToken>,
    @InjectRepository(CustomerRevocation) private readonly customers: Repository<CustomerRevocation>,
  ) {}

  isTokenRevoked(tokenId: string): Promise<boolean> {
    return this.tokens.existsBy({ tokenId });
  }

  /** False if the token was already revoked. */
  async revokeToken(tokenId: string, expiresAt: Date): Promise<boolean> {
    const inserted = await this.database.write(sql`
      INSERT INTO revoked_tokens (token_id, expires_at) VALUES (${tokenId}, ${expiresAt})
      ON CONFLICT DO NOTHING RETURNING 1`);
    return inserted.length > 0;
  }

  async deleteExpiredBefore(time: Date, limit: number): Promise<number> {
    const deleted = await this.database.write(sql`
      DELETE FROM revoked_tokens WHERE token_id IN
        (SELECT token_id FROM revoked_tokens WHERE expires_at < ${time} LIMIT ${limit}) RETURNING 1`);
    return deleted.length;
  }

  findOfCustomer(customerId: number): Promise<CustomerRevocation | null> {
    return this.customers.findOneBy({ customerId });
  }

  async revokeOfCustomer(customerId: number, validFrom: Date): Promise<void> {
    await this.database.write(sql`
      INSERT INTO customer_revocations AS last (customer_id, token_version, valid_from)
      VALUES (${customerId}, 1, ${validFrom})
      ON CONFLICT (customer_id) DO UPDATE
      SET token_version = last.token_version + 1, valid_from = greatest(last.valid_from, excluded.valid_from)`);
  }
}
