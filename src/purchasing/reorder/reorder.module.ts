import { Module } from '@nestjs/common';
import { ReorderRepository } from './reorder.repository.js';
import { ReorderService } from './reorder.service.js';

@Module({ providers: [ReorderService, ReorderRepository], exports: [ReorderService] })
export class ReorderModule {}
