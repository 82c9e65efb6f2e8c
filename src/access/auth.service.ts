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
    // Counted before the check and given back after it, so that guesses sent together all count.
    this.failuresByNetwork.use(network);
    this.failuresByEmail.use(account);
    const user = await this.users.findSecrets(email);
    if (!(await verifyPassword(password, user?.passwordHash)) || !user) {
      throw new Failure('unauthenticated', 'invalid_login', 'The email address or the password is wrong.');
    }
    this.failuresByNetwork.giveBack(network);
    this.failuresByEmail.giveBack(account);
    return this.tokens.forUser(user.id, user.tokenVersion);
  }

  describeCaller(): CallerDto {
    return { ...currentWork()!.caller!, currency: this.currency.code };
  }
}
