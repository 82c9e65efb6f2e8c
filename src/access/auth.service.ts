import { Injectable } from '@nestjs/common';
import { Failure } from '../platform/failures.js';
import { Currency } from '../platform/numbers/currency.js';
import { currentWork } from '../platform/scope.js';
import type { CallerDto, LoginDto, TokenDto } from './auth.dto.js';
import { networkOf } from './network.js';
import { verifyPassword } from './passwords.js';
import { RateLimiter } from './rate-limiter.js';
import { TokensService } from './tokens.service.js';
import { UsersRepository } from './users.repository.js';

const TOO_MANY = 'Too many failed logins.';

@Injectable()
export class AuthService {
  private readonly failuresByNetwork = new RateLimiter(20, TOO_MANY);
  private readonly failuresByEmail = new RateLimiter(10, TOO_MANY);

  constructor(
    private readonly currency: Currency,
    private readonly tokens: TokensService,
    private readonly users: UsersRepository,
  ) {}

  /** An unknown address gets the same answers, limits and delay as a wrong password. */
  async logIn({ email, password }: LoginDto, ip: string | undefined): Promise<TokenDto> {
    const [network, account] = [networkOf(ip), email.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()];
    const assertNotBlocked = (): void => {
      this.failuresByNetwork.assertNotUsedUp(network);
      this.failuresByEmail.assertNotUsedUp(account);
    };
    assertNotBlocked();
    const user = await this.users.findSecrets(email);
    const isRight = await verifyPassword(password, user?.passwordHash);
    // Again, so that of many guesses sent together only the first few learn their result.
    assertNotBlocked();
    if (user && isRight) return this.tokens.forUser(user.id, user.tokenVersion);
    this.failuresByNetwork.use(network);
    this.failuresByEmail.use(account);
    throw new Failure('unauthenticated', 'invalid_login', 'The email address or the password is wrong.');
  }

  describeCaller(): CallerDto {
    return { ...currentWork()!.caller!, currency: this.currency.code };
  }
}
