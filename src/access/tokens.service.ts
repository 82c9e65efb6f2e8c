import { Injectable, type OnModuleInit } from '@nestjs/common';
import { jwtVerify, SignJWT } from 'jose';
import { CustomersService } from '../customers/customers.service.js';
import type { Caller } from '../platform/caller.js';
import { StoreService } from '../store/store.service.js';
import type { TokenDto } from './auth.dto.js';
import { type Credential, invalidCredential } from './credential.js';
import { UsersRepository } from './users.repository.js';

export const OWN_ISSUER = 'inventrack';
const USER_TOKEN_SECONDS = 8 * 3600;
const CUSTOMER_TOKEN_SECONDS = 15 * 60;

/** The store's own JWTs. One names only its subject: the role is looked up, so that a demotion holds at once. */
@Injectable()
export class TokensService implements OnModuleInit {
  private secret!: Uint8Array;

  constructor(
    private readonly store: StoreService,
    private readonly customers: CustomersService,
    private readonly users: UsersRepository,
  ) {}

  async onModuleInit(): Promise<void> {
    this.secret = Buffer.from(await this.store.tokenSecret());
  }

  forUser(id: number, tokenVersion: number): Promise<TokenDto> {
    return this.sign(`user:${id}`, USER_TOKEN_SECONDS, tokenVersion);
  }

  async forCustomer(id: number): Promise<TokenDto> {
    await this.customers.get(id);
    return this.sign(`customer:${id}`, CUSTOMER_TOKEN_SECONDS);
  }

  async verify(token: string): Promise<Credential> {
    const { payload } = await jwtVerify<{ sub: string; exp: number; ver: number }>(token, this.secret, {
      algorithms: ['HS256'],
      issuer: OWN_ISSUER,
      audience: OWN_ISSUER,
      requiredClaims: ['sub', 'exp'],
    });
    const [kind, id] = payload.sub.split(':');
    const caller = await (kind === 'user' ? this.userCaller(Number(id), payload.ver) : this.customerCaller(Number(id)));
    if (!caller) throw invalidCredential('has been revoked');
    return { caller, expiresAt: payload.exp * 1000 };
  }

  async customerCaller(customerId: number): Promise<Caller | undefined> {
    const id = `customer:${customerId}`;
    return (await this.customers.exists(customerId)) ? { id, actor: id, role: 'customer', customerId } : undefined;
  }

  private async userCaller(id: number, tokenVersion: number): Promise<Caller | undefined> {
    const user = await this.users.findAtVersion(id, tokenVersion);
    return user && { id: `user:${id}`, actor: `user:${id} (${user.email})`, role: user.role, email: user.email };
  }

  private async sign(subject: string, expiresIn: number, ver?: number): Promise<TokenDto> {
    const accessToken = await new SignJWT({ ver })
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .setIssuer(OWN_ISSUER)
      .setAudience(OWN_ISSUER)
      .setSubject(subject)
      .setIssuedAt()
      .setExpirationTime(`${expiresIn}s`)
      .sign(this.secret);
    return { accessToken, expiresIn };
  }
}
