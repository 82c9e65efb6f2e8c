import { Injectable } from '@nestjs/common';
import { Failure } from '../platform/failures.js';
import { RequestContext } from '../platform/request-context.js';
import { StoreSettingsService } from '../store/store-settings.service.js';
import type { CallerDto, ChangePasswordDto, LoginDto, TokenDto } from './auth.dto.js';
import { type Credential, invalidCredential } from './credential.js';
import { networkOf } from './network.js';
import { verifyPassword } from './passwords.js';
import { RateLimiter } from './rate-limiter.js';
import { TokensService } from './tokens.service.js';
import { UsersRepository } from './users.repository.js';
import { UsersService } from './users.service.js';

const TOO_MANY = 'Too many failed logins.';

@Injectable()
export class AuthService {
  private readonly failuresByNetwork = new RateLimiter(20, TOO_MANY);
  private readonly failuresByEmail = new RateLimiter(10, TOO_MANY);

  constructor(
    private readonly context: RequestContext,
    private readonly store: StoreSettingsService,
    private readonly tokens: TokensService,
    private readonly users: UsersRepository,
    private readonly accounts: UsersService,
  ) {}

  /** An unknown address gets the same answers, limits and delay as a wrong password. */
  async logIn({ email, password }: LoginDto, ip: string | undefined): Promise<TokenDto> {
    const user = await this.checkPassword(email, password, ip, () => this.users.findByEmail(email));
    if (!user) throw new Failure('unauthenticated', 'invalid_login', 'The email address or the password is wrong.');
    return this.tokens.forUser(user);
  }

  async changePassword({ caller, token, userId }: Credential, input: ChangePasswordDto, ip?: string): Promise<void> {
    if (!userId || !token || !caller.email) {
      const detail = 'Only a user who logged in with POST /api/auth/login has a password here. Send that token.';
      throw new Failure('unprocessable', 'not_a_user', detail);
    }
    const checked = await this.checkPassword(caller.email, input.currentPassword, ip, async () => {
      const passwordHash = await this.users.findPasswordHash(userId);
      if (!passwordHash) throw invalidCredential('has been revoked');
      return { passwordHash };
    });
    if (!checked) {
      // Not a 401, which tells a client that its token is dead.
      const errors = [{ field: 'currentPassword', message: 'is wrong' }];
      throw new Failure('unprocessable', 'wrong_password', 'The current password is wrong.', { errors });
    }
    await this.accounts.changeOwnPassword(userId, input.newPassword, checked.passwordHash, token.id);
  }

  async describeCaller(): Promise<CallerDto> {
    return { ...this.context.caller!, currency: (await this.store.get()).currency };
  }

  /** Answers what `findUser` found if the password is theirs. Wrong guesses are limited by address and by account. */
  private async checkPassword<User extends { passwordHash: string }>(
    email: string,
    password: string,
    ip: string | undefined,
    findUser: () => Promise<User | undefined>,
  ): Promise<User | undefined> {
    const [network, account] = [networkOf(ip), email.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()];
    const assertNotBlocked = (): void => {
      this.failuresByNetwork.assertNotUsedUp(network);
      this.failuresByEmail.assertNotUsedUp(account);
    };
    assertNotBlocked();
    const user = await findUser();
    const isRight = await verifyPassword(password, user?.passwordHash);
    // The limit is checked again, so that many guesses sent at once cannot all get past it.
    assertNotBlocked();
    if (user && isRight) return user;
    this.failuresByNetwork.use(network);
    this.failuresByEmail.use(account);
    return undefined;
  }
}
