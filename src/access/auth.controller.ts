import { Body, Controller, Param, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { Access } from '../platform/caller.js';
import { Route } from '../platform/http/route.decorators.js';
import { CallerDto, LoginDto, TokenDto } from './auth.dto.js';
import { AuthService } from './auth.service.js';
import { TokensService } from './tokens.service.js';

@ApiTags('Access')
@Controller('api')
export class AuthController {
  constructor(
    private readonly auth: AuthService,
    private readonly tokens: TokensService,
  ) {}

  @Route.Post('auth/login', {
    summary: 'Log in',
    description: 'The token lasts 8 hours.',
    access: Access.Public,
    acts: true,
    secret: true,
    returns: TokenDto,
    example: { email: 'clerk@shop.example', password: 'choose a long passphrase' },
    errors: { 401: '`invalid_login`.', 429: 'Too many failed logins. See `Retry-After`.' },
  })
  logIn(@Body() body: LoginDto, @Req() request: Request): Promise<TokenDto> {
    return this.auth.logIn(body, request.ip);
  }

  @Route.Get('auth/me', { summary: 'Read who is calling', access: Access.Everyone, returns: CallerDto })
  me(): CallerDto {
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
}
