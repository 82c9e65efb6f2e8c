import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Store } from './store.entity.js';
import { StoreRepository } from './store.repository.js';
import { StoreService } from './store.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([Store])],
  providers: [StoreService, StoreRepository],
  exports: [StoreService],
})
export class StoreModule {}
