import { randomUUID } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { jwtVerify, SignJWT } from 'jose';
import { CustomersService } from '../customers/customers.service.js';
import type { Caller } from '../platform/caller.js';
import { StoreService } from '../store/store.service.js';
import type { TokenDto } from './auth.dto.js';
import { type Credential, invalidCredential, tokenIdOf } from './credential.js';
import { RevocationsRepository } from './revocations.repository.js';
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
    private readonly revocations: RevocationsRepository,
  ) {}

  async onModuleInit(): Promise<void> {
    this.secret = Buffer.from(await this.store.tokenSecret());
  }

  forUser(id: number, tokenVersion: number): Promise<TokenDto> {
    return this.sign(`user:${id}`, USER_TOKEN_SECONDS, tokenVersion);
  }

  async forCustomer(id: number): Promise<TokenDto> {
    await this.customers.get(id);
    const revocation = await this.revocations.findOfCustomer(id);
    return this.sign(`customer:${id}`, CUSTOMER_TOKEN_SECONDS, revocation?.tokenVersion);
  }

  async verify(jwt: string): Promise<Credential> {
    const { payload } = await jwtVerify<{ sub: string; exp: number; ver?: number }>(jwt, this.secret, {
      algorithms: ['HS256'],
      issuer: OWN_ISSUER,
      audience: OWN_ISSUER,
      requiredClaims: ['sub', 'exp'],
    });
    const [kind, id] = payload.sub.split(':');
    const token = { id: tokenIdOf(jwt), expiresAt: payload.exp * 1000 };
    const userId = kind === 'user' ? Number(id) : undefined;
    const caller = await (userId === undefined
      ? this.customerCallerAt(Number(id), payload.ver)
      : this.userCaller(userId, payload.ver ?? 0, token.id));
    if (!caller) throw invalidCredential('has been revoked');
    return { caller, token, userId };
  }

  async customerCaller(customerId: number): Promise<Caller | undefined> {
    const id = `customer:${customerId}`;
    return (await this.customers.exists(customerId)) ? { id, actor: id, role: 'customer', customerId } : undefined;
  }

  /** A customer's tokens have no version until they are first revoked. */
  private async customerCallerAt(customerId: number, tokenVersion?: number): Promise<Caller | undefined> {
    const revocation = await this.revocations.findOfCustomer(customerId);
    return tokenVersion === revocation?.tokenVersion ? this.customerCaller(customerId) : undefined;
  }

  private async userCaller(id: number, tokenVersion: number, tokenId: string): Promise<Caller | undefined> {
    const user = await this.users.findByToken(id, tokenVersion, tokenId);
    if (!user) return undefined;
    const { email, name, role } = user;
    return { id: `user:${id}`, actor: `user:${id} (${email})`, role, email, name };
  }

  private async sign(subject: string, expiresIn: number, ver?: number): Promise<TokenDto> {
    const accessToken = await new SignJWT({ ver })
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .setIssuer(OWN_ISSUER)
      .setAudience(OWN_ISSUER)
      .setSubject(subject)
      // Else two logins in one second would get the same token, and log each other out.
      .setJti(randomUUID())
      .setIssuedAt()
      .setExpirationTime(`${expiresIn}s`)
      .sign(this.secret);
    return { accessToken, expiresIn };
  }
}
