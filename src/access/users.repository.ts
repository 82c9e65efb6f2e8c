import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { EqualIgnoringCase } from '../platform/database/find-operators.js';
import { RecordRepository } from '../platform/database/record.repository.js';
import { Conflict } from '../platform/failures.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { ApiKey } from './api-key.entity.js';
import { UserDto, type UserPage } from './user.dto.js';
import { User } from './user.entity.js';

@Injectable()
export class UsersRepository extends RecordRepository<User, UserDto> {
  protected override readonly constraints = {
    users_email_key: () => new Conflict('email_taken', 'Another user has this email address.'),
  };

  constructor(
    @InjectRepository(User) repository: Repository<User>,
    @InjectRepository(ApiKey) private readonly keys: Repository<ApiKey>,
  ) {
    super(repository, UserDto, 'user');
  }

  list(query: PageQuery): Promise<UserPage> {
    return this.page(query);
  }

  findByToken(id: number, tokenVersion: number, keptTokenId: string): Promise<User | null> {
    return this.repository.findOneBy([
      { id, tokenVersion },
      { id, keptTokenId },
    ]);
  }

  async findByEmail(email: string): Promise<User | undefined> {
    return (await this.repository.findOneBy({ email: EqualIgnoringCase(email) })) ?? undefined;
  }

  async findPasswordHash(id: number): Promise<string | undefined> {
    return (await this.repository.findOneBy({ id }))?.passwordHash;
  }

  /** Ends all of the user's sessions but that of `keptTokenId`. */
  async setPassword(id: number, passwordHash: string, keptTokenId: string | null): Promise<void> {
    await this.repository.update(id, { passwordHash, keptTokenId, tokenVersion: () => 'token_version + 1' });
  }

  /** Admin users and keys together. The lock makes two removals take turns, so that the second sees the first. */
  async lockAndCountAdmins(): Promise<number> {
    await this.database.lock('admins');
    return (await this.repository.countBy({ role: 'admin' })) + (await this.keys.countBy({ role: 'admin' }));
  }
}
