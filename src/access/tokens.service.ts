import { randomUUID } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { jwtVerify, SignJWT } from 'jose';
import { CustomersService } from '../customers/customers.service.js';
import type { Caller } from '../platform/caller.js';
import { StoreService } from '../store/store.service.js';
import type { TokenDto } from './auth.dto.js';
import { type Credential, invalidCredential, tokenIdOf } from './credential.js';
import { RevocationsRepository } from './revocations.repository.js';
import type { User } from './user.entity.js';
import { UsersRepository } from './users.repository.js';

export const OWN_ISSUER = 'inventrack';
const USER_TOKEN_SECONDS = 8 * 3600;
const CUSTOMER_TOKEN_SECONDS = 15 * 60;

interface Claims {
  /** The subject's token version. */
  ver?: number;
  /** When the subject was created. After a restore, its id can go to somebody else. The first release left it out. */
  created?: number;
}

const isSubject = ({ createdAt }: { createdAt: Date }, { created }: Claims): boolean =>
  created === undefined || created === createdAt.getTime();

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

  forUser({ id, tokenVersion, createdAt }: User): Promise<TokenDto> {
    return this.sign(`user:${id}`, USER_TOKEN_SECONDS, { ver: tokenVersion, created: createdAt.getTime() });
  }

  async forCustomer(id: number): Promise<TokenDto> {
    const { createdAt } = await this.customers.get(id);
    const revocation = await this.revocations.findOfCustomer(id);
    return this.sign(`customer:${id}`, CUSTOMER_TOKEN_SECONDS, {
      ver: revocation?.tokenVersion,
      created: createdAt.getTime(),
    });
  }

  async verify(jwt: string): Promise<Credential> {
    const { payload } = await jwtVerify<{ sub: string; exp: number } & Claims>(jwt, this.secret, {
      algorithms: ['HS256'],
      issuer: OWN_ISSUER,
      audience: OWN_ISSUER,
      requiredClaims: ['sub', 'exp'],
    });
    const [kind, id] = payload.sub.split(':');
    const token = { id: tokenIdOf(jwt), expiresAt: payload.exp * 1000 };
    const userId = kind === 'user' ? Number(id) : undefined;
    const caller = await (userId === undefined
      ? this.customerCallerAt(Number(id), payload)
      : this.userCaller(userId, payload, token.id));
    if (!caller) throw invalidCredential('has been revoked');
    return { caller, token, userId };
  }

  async customerCaller(customerId: number, claims: Claims = {}): Promise<Caller | undefined> {
    const id = `customer:${customerId}`;
    const customer = await this.customers.find(customerId);
    return customer && isSubject(customer, claims) ? { id, actor: id, role: 'customer', customerId } : undefined;
  }

  /** A customer's tokens have no version until they are first revoked. */
  private async customerCallerAt(customerId: number, claims: Claims): Promise<Caller | undefined> {
    const revocation = await this.revocations.findOfCustomer(customerId);
    return claims.ver === revocation?.tokenVersion ? this.customerCaller(customerId, claims) : undefined;
  }

  private async userCaller(id: number, claims: Claims, tokenId: string): Promise<Caller | undefined> {
    const user = await this.users.findByToken(id, claims.ver ?? 0, tokenId);
    if (!user || !isSubject(user, claims)) return undefined;
    const { email, name, role } = user;
    return { id: `user:${id}`, actor: `user:${id} (${email})`, role, email, name };
  }

  private async sign(subject: string, expiresIn: number, claims: Claims): Promise<TokenDto> {
    const accessToken = await new SignJWT({ ...claims })
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .setIssuer(OWN_ISSUER)
      .setAudience(OWN_ISSUER)
      .setSubject(subject)
      // Without an id, two logins in one second would get the same token, and log each other out.
      .setJti(randomUUID())
      .setIssuedAt()
      .setExpirationTime(`${expiresIn}s`)
      .sign(this.secret);
    return { accessToken, expiresIn };
  }
}
