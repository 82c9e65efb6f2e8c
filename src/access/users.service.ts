import { Injectable } from '@nestjs/common';
import { ALL_CREDENTIALS } from '../platform/caller.js';
import { ChangeLog } from '../platform/changes/change-log.js';
import { Settings } from '../platform/config/settings.js';
import { Database } from '../platform/database/database.js';
import { Conflict } from '../platform/failures.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { RequestContext } from '../platform/request-context.js';
import { hashPassword } from './passwords.js';
import type { CreateUserDto, PatchUserDto, UserDto, UserPage } from './user.dto.js';
import { UsersRepository } from './users.repository.js';

@Injectable()
export class UsersService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly settings: Settings,
    private readonly users: UsersRepository,
  ) {}

  list(query: PageQuery): Promise<UserPage> {
    return this.users.list(query);
  }

  get(id: number): Promise<UserDto> {
    return this.users.get(id);
  }

  async create({ password, ...fields }: CreateUserDto): Promise<UserDto> {
    const passwordHash = await hashPassword(password);
    return this.database.transaction(async () => {
      const user = await this.users.insert({ ...fields, passwordHash });
      this.changes.record('user.created', { id: user.id, role: user.role }, { after: user });
      return user;
    });
  }

  async patch(id: number, { password, ...fields }: PatchUserDto): Promise<void> {
    const passwordHash = password && (await hashPassword(password));
    await this.database.transaction(async () => {
      const user = this.context.checkIfMatch(await this.users.lock(id));
      const role = fields.role ?? user.role;
      if (user.role === 'admin' && role !== 'admin') await this.assertAnotherAdmin();
      await this.users.update(id, fields);
      if (passwordHash) await this.setPassword(id, passwordHash, null);
      this.changes.record('user.updated', { id, role }, { before: user, after: fields, subject: ALL_CREDENTIALS });
    });
  }

  /** `checkedHash` is what the user's present password was checked against, which took too long to hold a lock for. */
  async changeOwnPassword(id: number, password: string, checkedHash: string, keptTokenId: string): Promise<void> {
    const passwordHash = await hashPassword(password);
    await this.database.transaction(async () => {
      const { role } = await this.users.lock(id);
      if ((await this.users.findPasswordHash(id)) !== checkedHash) {
        throw new Conflict('password_changed', 'Another request has just changed the password. Log in with that one.');
      }
      await this.setPassword(id, passwordHash, keptTokenId);
      this.changes.record('user.updated', { id, role }, { subject: ALL_CREDENTIALS });
    });
  }

  delete(id: number): Promise<void> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.users.lock(id));
      if (before.role === 'admin') await this.assertAnotherAdmin();
      await this.users.delete(id);
      this.changes.record('user.deleted', { id }, { before, subject: ALL_CREDENTIALS });
    });
  }

  /** Call it before removing an admin user or key. ADMIN_API_KEY counts as an admin. */
  async assertAnotherAdmin(): Promise<void> {
    if (this.settings.adminApiKey || (await this.users.lockAndCountAdmins()) > 1) return;
    throw new Conflict('last_admin', 'This is the last admin. Make another admin user or key first.');
  }

  private async setPassword(id: number, passwordHash: string, keptTokenId: string | null): Promise<void> {
    await this.users.setPassword(id, passwordHash, keptTokenId);
    this.changes.note('user', id, 'password_changed');
  }
}
