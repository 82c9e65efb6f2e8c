import { Body, Controller, HttpStatus, Param, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { Access } from '../platform/caller.js';
import { Route } from '../platform/http/route.decorators.js';
import { CallerDto, ChangePasswordDto, LoginDto, TokenDto } from './auth.dto.js';
import { AuthService } from './auth.service.js';
import { AuthenticationGuard } from './authentication.guard.js';
import { RevocationsService } from './revocations.service.js';
import { TokensService } from './tokens.service.js';

@ApiTags('Access')
@Controller('api')
export class AuthController {
  constructor(
    private readonly auth: AuthService,
    private readonly tokens: TokensService,
    private readonly revocations: RevocationsService,
    private readonly authentication: AuthenticationGuard,
  ) {}

  @Route.Post('auth/login', {
    summary: 'Log in',
    description: 'The token lasts 8 hours.',
    access: Access.Public,
    status: HttpStatus.OK,
    secret: true,
    returns: TokenDto,
    example: { email: 'clerk@shop.example', password: 'choose a long passphrase' },
    errors: { 401: '`invalid_login`.', 429: 'Too many failed logins. See `Retry-After`.' },
  })
  logIn(@Body() body: LoginDto, @Req() request: Request): Promise<TokenDto> {
    return this.auth.logIn(body, request.ip);
  }

  @Route.Post('auth/logout', {
    summary: 'Log out',
    description:
      "Needs a token, such as the one from logging in, and not an API key. Ends that token. An OpenID Connect provider's own session goes on.",
    access: Access.Everyone,
    status: HttpStatus.NO_CONTENT,
    secret: true,
    errors: { 422: '`not_a_token`, for an API key.' },
  })
  async logOut(@Req() request: Request): Promise<void> {
    await this.revocations.logOut(await this.authentication.credentialOf(request));
  }

  @Route.Post('auth/password', {
    summary: 'Change your own password',
    description:
      "Needs a user's token from logging in, and not an API key. That token stays valid, and the user's other sessions end.",
    access: Access.Readers,
    status: HttpStatus.NO_CONTENT,
    secret: true,
    example: { currentPassword: 'choose a long passphrase', newPassword: 'choose another passphrase' },
    errors: {
      409: '`password_changed`, by another request meanwhile.',
      422: '`wrong_password`, `not_a_user`.',
      429: 'Too many wrong passwords, or the rate limit is used up. See `Retry-After`.',
    },
  })
  async changePassword(@Body() body: ChangePasswordDto, @Req() request: Request): Promise<void> {
    await this.auth.changePassword(await this.authentication.credentialOf(request), body, request.ip);
  }

  @Route.Get('auth/me', { summary: 'Read who is calling', access: Access.Everyone, returns: CallerDto })
  me(): Promise<CallerDto> {
    return this.auth.describeCaller();
  }

  @Route.Post('customers/:id/tokens', {
    summary: 'Create a token for a customer',
    description: "For a shop's back end to hand to its SPA. It has the `customer` role, and lasts 15 minutes.",
    access: Access.Staff,
    secret: true,
    returns: TokenDto,
    location: () => '/api/auth/me',
  })
  createCustomerToken(@Param('id') id: number): Promise<TokenDto> {
    return this.tokens.forCustomer(id);
  }

  @Route.Delete('customers/:id/tokens', {
    summary: "End all of a customer's tokens",
    description: 'Also those that an OpenID Connect provider has issued so far. Tokens made afterwards work.',
    access: Access.Staff,
  })
  revokeCustomerTokens(@Param('id') id: number): Promise<void> {
    return this.revocations.revokeOfCustomer(id);
  }
}
