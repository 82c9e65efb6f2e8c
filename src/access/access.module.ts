import { Module } from '@nestjs/common';
import { AccessGuard } from './access.guard.js';
import { ApiKeysRepository } from './api-keys.repository.js';
import { ApiKeysService } from './api-keys.service.js';

@Module({ providers: [AccessGuard, ApiKeysService, ApiKeysRepository] })
export class AccessModule {}
