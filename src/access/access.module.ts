import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CustomersModule } from '../customers/customers.module.js';
import { ApiKey } from './api-key.entity.js';
import { ApiKeysController } from './api-keys.controller.js';
import { ApiKeysRepository } from './api-keys.repository.js';
import { ApiKeysService } from './api-keys.service.js';
import { AuthController } from './auth.controller.js';
import { AuthService } from './auth.service.js';
import { AuthenticationGuard } from './authentication.guard.js';
import { CredentialsService } from './credentials.service.js';
import { OidcService } from './oidc.service.js';
import { CustomerRevocation, RevokedToken } from './revocation.entity.js';
import { RevocationsRepository } from './revocations.repository.js';
import { RevocationsService } from './revocations.service.js';
import { TokensService } from './tokens.service.js';
import { User } from './user.entity.js';
import { UsersController } from './users.controller.js';
import { UsersRepository } from './users.repository.js';
import { UsersService } from './users.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([ApiKey, CustomerRevocation, RevokedToken, User]), CustomersModule],
  controllers: [UsersController, AuthController, ApiKeysController],
  providers: [
    AuthenticationGuard,
    CredentialsService,
    AuthService,
    TokensService,
    OidcService,
    RevocationsService,
    RevocationsRepository,
    ApiKeysService,
    ApiKeysRepository,
    UsersService,
    UsersRepository,
  ],
  exports: [AuthenticationGuard],
})
export class AccessModule {}
