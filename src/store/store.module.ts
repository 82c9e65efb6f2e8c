import { Module } from '@nestjs/common';
import { StoreRepository } from './store.repository.js';
import { StoreService } from './store.service.js';

@Module({ providers: [StoreService, StoreRepository], exports: [StoreService] })
export class StoreModule {}
