import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import { Conflict } from '../platform/failures.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { UserDto, type UserPage } from './user.dto.js';
import { User } from './user.entity.js';

type Secrets = Pick<User, 'id' | 'passwordHash' | 'tokenVersion'>;

@Injectable()
export class UsersRepository extends TableRepository<User, UserDto> {
  protected readonly noun = 'user';
  protected readonly entity = User;
  protected readonly view = new View(UserDto, 'users');
  protected override readonly constraints = {
    users_email_key: () => new Conflict('email_taken', 'Another user has this email address.'),
  };

  list(query: PageQuery): Promise<UserPage> {
    return this.page(query);
  }

  findByToken(id: number, tokenVersion: number, tokenId: string): Promise<UserDto | undefined> {
    return this.find(id, sql`(token_version = ${tokenVersion} OR kept_token_id = ${tokenId})`);
  }

  async findSecrets(email: string): Promise<Secrets | undefined> {
    const [user] = await this.database.read<Secrets>(sql`
      SELECT id, password_hash AS "passwordHash", token_version AS "tokenVersion" FROM users
      WHERE lower(email) = lower(${email})`);
    return user;
  }

  async findPasswordHash(id: number): Promise<string | undefined> {
    return (await this.database.reader.findOne(User, { select: { passwordHash: true }, where: { id } }))?.passwordHash;
  }

  /** Ends all of the user's sessions but that of `keptTokenId`. */
  async setPassword(id: number, passwordHash: string, keptTokenId: string | null): Promise<void> {
    await this.database.writer.update(User, id, { passwordHash, keptTokenId, tokenVersion: () => 'token_version + 1' });
  }

  /** Admin users and keys together. The lock makes two removals take turns, so that the second sees the first. */
  async lockAndCountAdmins(): Promise<number> {
    await this.database.lock('admins');
    const { count } = await this.database.writeOne<{ count: number }>(sql`
      SELECT (SELECT count(*) FROM users WHERE role = 'admin')
        + (SELECT count(*) FROM api_keys WHERE role = 'admin' AND revoked_at IS NULL) AS count`);
    return count;
  }
}
