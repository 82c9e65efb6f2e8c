import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Allocation } from './allocation.entity.js';
import { AllocationsRepository } from './allocations.repository.js';
import { AllocationsService } from './allocations.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([Allocation])],
  providers: [AllocationsService, AllocationsRepository],
  exports: [AllocationsService],
})
export class AllocationsModule {}
